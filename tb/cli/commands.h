/* The subcommands. Each takes its own name as argv[0] and returns an exit_status. */
#ifndef LCD_CLI_COMMANDS_H
#define LCD_CLI_COMMANDS_H

int command_run(int argc, char **argv);
int command_random(int argc, char **argv);
int command_replay(int argc, char **argv);
int command_font(int argc, char **argv);
int command_chips(int argc, char **argv);

#endif
