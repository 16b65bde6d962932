#include "base/system.h"
#include "base/text.h"
#include "cli/commands.h"
#include <string.h>

static const struct {
    const char *name, *summary;
    int (*run)(int argc, char **argv);
} commands[] = {
    {"run", "run vector files on the RTL and the C model", command_run},
    {"random", "run seeded random traffic, and shrink a failure", command_random},
    {"replay", "drive the bench from a logic analyser's recording", command_replay},
    {"font", "build a font image from a bitmap font", command_font},
    {"chips", "list the chips", command_chips},
};

static void print_usage(FILE *stream) {
    fputs("usage: lcdcosim COMMAND [options]\n\n"
          "Compares Verilog clones of Hitachi's LCD controllers with C models, on every clock.\n\n"
          "commands:\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stream, "  %-8s %s\n", commands[i].name, commands[i].summary);
    fputs("\n`lcdcosim COMMAND --help` lists a command's options.\n"
          "exit status: 0 all checks held, 1 a check failed, 2 bad usage or input\n",
          stream);
}

static int dispatch(int argc, char **argv) {
    if (argc == 3 && !strcmp(argv[1], "help")) {
        static char help[] = "--help";
        argv[1] = argv[2];
        argv[2] = help;
    }
    const char *name = argc > 1 ? argv[1] : NULL;
    if (!name || !strcmp(name, "--help") || !strcmp(name, "-h") || !strcmp(name, "help")) {
        print_usage(name ? stdout : stderr);
        return name ? EXIT_HELD : EXIT_BAD_INPUT;
    }
    choices known = {.given = name};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (choices_offer(&known, commands[i].name))
            return commands[i].run(argc - 1, argv + 1);
    error err;
    choices_explain(&known, "command", &err);
    error_prefix(&err, "lcdcosim: ");
    return error_report(&err);
}

int main(int argc, char **argv) {
    int status = dispatch(argc, argv);
    bool printed = fflush(stdout) == 0 && !ferror(stdout);
    obey_stop_signal();
    if (printed)
        return status;
    fputs("lcdcosim: cannot write to standard output\n", stderr);
    return EXIT_BAD_INPUT;
}
