/* What the parts of the HD66730 model ask of each other. */
#ifndef HD66730_INTERNAL_H
#define HD66730_INTERNAL_H

#include <lcd/hd66730.h>

#include "registers.h"

enum {
    SLOT_DOTS = 6,
    ALL_DOTS = (1 << SLOT_DOTS) - 1,
    RASTERS_PER_LINE = 13,
    BLINK_FRAMES = 64,
    CGRAM_CHARACTERS = 8,
    CGRAM_BLOCK = 32, /* addresses from one character to the next */
    NO_CELL = -1,
};

#define COM(n) (UINT64_C(1) << ((n)-1))

/* How the variants differ. */
struct hd66730_traits {
    uint64_t seg_pins[2];
    uint64_t com_pins;
    uint64_t com_lost_to_comd; /* the common whose pad carries COMD with EXT2 */
    bool icons_on_numbered_com;
    bool has_extension_pins;
    bool has_im_pin;
    bool booster_always_on;
    uint8_t segram_bytes;
    uint8_t highest_dt, highest_nl; /* a higher setting acts as this one */
};

typedef enum { ONE_LINE, TWO_LINES, FOUR_LINES } line_mode;

static inline unsigned at_most(unsigned value, unsigned limit) {
    return value < limit ? value : limit;
}

/* NL1/0 as it acts. */
static inline line_mode display_lines(const hd66730 *chip) {
    return (line_mode)at_most(field(chip->r[DCR2], DCR2_NL), chip->traits->highest_nl);
}

/* host.c: the 8-bit bus and the serial interface */

typedef struct {
    hd66730_operation operation;
    uint8_t data;
} host_access;

/* Follows the host's pins for one step, and returns the instruction they ask for, if any. */
host_access hd66730_host_step(hd66730 *chip, const hd66730_inputs *pins);

/* instructions.c: the registers and what the host does to them */

static inline bool is_busy(const hd66730 *chip, const hd66730_inputs *pins) {
    return !pins->reset_n || chip->instruction.operation != HD66730_NO_INSTRUCTION;
}

void hd66730_begin_instruction(hd66730 *chip, host_access access);
void hd66730_instruction_tock(hd66730 *chip);
void hd66730_reset_registers(hd66730 *chip);

/* ram.c: the addressing of DDRAM, CGRAM and SEGRAM */

/* The DDRAM cell that RAR names whatever RM1/0 is, or NO_CELL. */
int hd66730_cursor_cell(const hd66730 *chip);
uint8_t hd66730_read_cgram(const hd66730 *chip, unsigned address);
/* These three use RAR as an address in the RAM that RM1/0 selects. */
uint8_t hd66730_read_ram(hd66730 *chip);
void hd66730_write_ram(hd66730 *chip, uint8_t data);
void hd66730_step_rar(hd66730 *chip);
/* Writes a space to DDRAM at RAR and steps RAR upward, whatever R0 is. */
void hd66730_clear_next_cell(hd66730 *chip);

/* dots.c: from the RAMs and the font to a slot's six dots, of which bit 5 is the leftmost */

void hd66730_fetch_code(hd66730 *chip);
void hd66730_finish_code(hd66730 *chip);
unsigned hd66730_character_dots(const hd66730 *chip);
unsigned hd66730_icon_dots(const hd66730 *chip);

/* scan.c: frames, rows and slots, and the LCD drivers */

void hd66730_scan_power_on(hd66730 *chip);
void hd66730_scan_tick(hd66730 *chip);
void hd66730_scan_tock(hd66730 *chip);
/* How a tick ends while RESET is low. */
void hd66730_scan_blank(hd66730 *chip);

#endif
