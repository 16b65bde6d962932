/* The HD66730 as a whole: its variants, its clock, the order within a step and the output pins. */
#include <assert.h>
#include <string.h>

#include "internal.h"

#define FIRST_PINS(n) ((UINT64_C(1) << (n)) - 1)

enum {
    DUTY_1_27 = 1,
    DUTY_1_53 = 3,
    STANDBY_HALF_PERIOD = 16, /* in periods of OSC1 */
    SEGD_STAGE = 72,
    COMD_COMMON = 24,
    DB_ALL = 0xFF,
    DB_SOD = 0x01,
};

static const struct hd66730_traits variants[] = {
    [HD66730_VARIANT_HD66730] =
        {
            .seg_pins = {UINT64_MAX, FIRST_PINS(71 - 64)},
            .com_pins = FIRST_PINS(25),
            .com_lost_to_comd = COM(25),
            .has_extension_pins = true,
            .has_im_pin = true,
            .segram_bytes = 16,
            .highest_dt = DUTY_1_53,
            .highest_nl = FOUR_LINES,
        },
    [HD66730_VARIANT_HD66731] =
        {
            .seg_pins = {UINT64_MAX, FIRST_PINS(119 - 64)},
            .com_pins = FIRST_PINS(51) | COM(53),
            .icons_on_numbered_com = true,
            .has_im_pin = true,
            .segram_bytes = 16,
            .highest_dt = DUTY_1_53,
            .highest_nl = FOUR_LINES,
        },
    [HD66730_VARIANT_XD1602A0] =
        {
            .seg_pins = {UINT64_MAX, FIRST_PINS(71 - 64)},
            .com_pins = FIRST_PINS(26),
            .has_extension_pins = true,
            .booster_always_on = true,
            .segram_bytes = 32,
            .highest_dt = DUTY_1_27,
            .highest_nl = TWO_LINES,
        },
};

static void drive_host_pins(hd66730 *chip, const hd66730_inputs *pins) {
    chip->out.db = chip->output_register;
    if (pins->im)
        chip->out.db_oe = pins->e && pins->rw ? DB_ALL : 0;
    else
        chip->out.db_oe = chip->serial.sod_on ? DB_SOD : 0;
}

static void drive_lcd_pins(hd66730 *chip) {
    const struct hd66730_traits *traits = chip->traits;
    const hd66730_drivers *drivers = &chip->drivers;
    const uint8_t fsr = chip->r[FSR];
    hd66730_outputs *out = &chip->out;

    out->seg[0] = drivers->latch[0] & traits->seg_pins[0];
    out->seg[1] = drivers->latch[1] & traits->seg_pins[1];
    out->com = drivers->com & traits->com_pins;
    if (fsr & FSR_EXT2)
        out->com &= ~traits->com_lost_to_comd;
    out->coms = drivers->coms;
    out->m = drivers->m;
    out->booster = traits->booster_always_on || (fsr & FSR_BST);

    if (traits->has_extension_pins) {
        out->cl1 = drivers->cl1;
        out->cl2 = chip->clock;
        out->ext_oe = fsr & (FSR_EXT1 | FSR_EXT2);
        out->segd = drivers->shift[1] >> (SEGD_STAGE - 1 - 64) & 1;
        out->segd_oe = fsr & FSR_EXT1;
        out->comd = drivers->com & COM(COMD_COMMON);
        out->comd_oe = fsr & FSR_EXT2;
    }
}

/* Passes an edge of OSC1 on to the operation clock. Returns whether that has an edge too. */
static bool advance_clock(hd66730 *chip, bool osc1) {
    const bool before = chip->clock;

    if (!(chip->r[DCR1] & DCR1_ST)) {
        chip->clock = osc1;
        chip->divider = 0;
    } else if (!osc1 && ++chip->divider == STANDBY_HALF_PERIOD) {
        chip->clock = !before;
        chip->divider = 0;
    }
    return chip->clock != before;
}

static void tick(hd66730 *chip, bool in_reset) {
    hd66730_scan_tick(chip);
    if (in_reset)
        hd66730_scan_blank(chip);
}

static void tock(hd66730 *chip, bool in_reset) {
    hd66730_scan_tock(chip);
    if (in_reset)
        hd66730_clear_next_cell(chip);
    else if (chip->instruction.operation != HD66730_NO_INSTRUCTION)
        hd66730_instruction_tock(chip);
}

/* Completes a state that is zero but for its constants and RAMs. */
static void power_on(hd66730 *chip) {
    hd66730_reset_registers(chip);
    hd66730_scan_power_on(chip);
    drive_lcd_pins(chip);
}

void hd66730_init(hd66730 *chip, hd66730_variant variant, const uint8_t *font) {
    assert((size_t)variant < sizeof variants / sizeof variants[0]);
    assert(font);

    memset(chip, 0, sizeof *chip);
    chip->traits = &variants[variant];
    chip->font = font;
    power_on(chip);
}

void hd66730_restart(hd66730 *chip, hd66730_inputs pins) {
    const hd66730 old = *chip;

    *chip = (hd66730){.traits = old.traits, .font = old.font, .before = pins, .has_stepped = true};
    memcpy(chip->ddram, old.ddram, sizeof old.ddram);
    memcpy(chip->cgram, old.cgram, sizeof old.cgram);
    memcpy(chip->segram, old.segram, sizeof old.segram);
    power_on(chip);
}

/* Every part of a step must see the state from before it. So the host interface, which reads what
 * the clock changes, goes first; and its instruction and RESET, which change what the clock reads,
 * take effect last. */
void hd66730_step(hd66730 *chip, hd66730_inputs pins) {
    const bool in_reset = !pins.reset_n;

    if (!chip->traits->has_im_pin)
        pins.im = true;
    if (!chip->has_stepped) {
        chip->before = pins;
        chip->has_stepped = true;
    }

    const host_access access = hd66730_host_step(chip, &pins);

    if (pins.osc1 != chip->before.osc1 && advance_clock(chip, pins.osc1)) {
        if (chip->clock)
            tick(chip, in_reset);
        else
            tock(chip, in_reset);
    }

    if (access.operation != HD66730_NO_INSTRUCTION)
        hd66730_begin_instruction(chip, access);
    if (in_reset)
        hd66730_reset_registers(chip); /* of an index write, this leaves only the index */
    else if (!chip->before.reset_n)
        chip->rar = 0;

    chip->before = pins;
    drive_host_pins(chip, &pins);
    drive_lcd_pins(chip);
}
