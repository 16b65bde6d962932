/* The HD66732 as a whole: its clock, the order within a step and the pins that show registers. */
#include <assert.h>
#include <string.h>

#include "internal.h"

static void show_registers(hd66732 *chip) {
    hd66732_outputs *out = &chip->out;

    out->bias = (uint8_t)field(chip->r[R4], R4_BS);
    out->contrast = (uint8_t)field(chip->r[R4], R4_CT);
    out->amp = chip->r[R5] & R5_AMP;
    out->boost = (uint8_t)field(chip->r[R5], R5_BT);
    out->port = (uint8_t)field(chip->r[R6], R6_PT);
    out->osc_on = chip->oscillator_on;
    out->drive = is_driving(chip);
    if (!out->drive)
        hd66732_clear_drivers(chip);
}

static void tick(hd66732 *chip, bool in_reset) {
    hd66732_scan_tick(chip);
    if (in_reset)
        chip->scan.blink_count = 0;
}

/* The operation clock may have stopped at the level that OSC1 now goes to. Then it has no edge. */
static void osc1_edge(hd66732 *chip, const hd66732_inputs *pins) {
    if (!chip->oscillator_on || in_sleep_or_standby(chip))
        return;
    if (chip->clock != pins->osc1) {
        chip->clock = pins->osc1;
        if (chip->clock)
            tick(chip, !pins->reset_n);
        else
            hd66732_scan_tock(chip);
    }
    if (!pins->osc1 && pins->reset_n && chip->clear_clocks > 0)
        hd66732_advance_clear(chip);
}

static void hold_in_reset(hd66732 *chip) {
    hd66732_reset_registers(chip);
    hd66732_begin_clear(chip);
    memset(chip->keys.scan, 0, sizeof chip->keys.scan);
    if (chip->before.reset_n)
        chip->nibbles = (hd66732_nibbles){0};
}

/* Completes a state that is zero but for its font, its RAMs and the last pins. */
static void power_on(hd66732 *chip) {
    hd66732_reset_registers(chip);
    hd66732_scan_power_on(chip);
    show_registers(chip);
    hd66732_drive_key_pins(chip, &chip->before);
}

void hd66732_init(hd66732 *chip, const uint8_t *font) {
    assert(font);

    memset(chip, 0, sizeof *chip);
    chip->font = font;
    power_on(chip);
}

void hd66732_restart(hd66732 *chip, hd66732_inputs pins) {
    const hd66732 old = *chip;

    pins.im &= IM_INTERFACE | IM_0;
    *chip = (hd66732){.font = old.font, .before = pins, .has_stepped = true};
    memcpy(chip->ddram, old.ddram, sizeof old.ddram);
    memcpy(chip->cgram, old.cgram, sizeof old.cgram);
    memcpy(chip->segram, old.segram, sizeof old.segram);
    power_on(chip);
}

/* Every part of a step must see the state from before it. So the host interface, which reads what
 * the clock and the key scan change, goes first; and its access and RESET, which change what those
 * read, take effect last. */
void hd66732_step(hd66732 *chip, hd66732_inputs pins) {
    pins.im &= IM_INTERFACE | IM_0;
    if (!chip->has_stepped) {
        chip->before = pins;
        chip->has_stepped = true;
    }

    const host_access access = hd66732_host_step(chip, &pins);

    hd66732_scan_keys(chip, &pins);
    if (pins.osc1 != chip->before.osc1)
        osc1_edge(chip, &pins);

    if (!pins.reset_n) {
        hold_in_reset(chip);
        show_registers(chip);
    } else if (access.operation != NO_ACCESS) {
        hd66732_execute(chip, access);
        show_registers(chip);
    }
    hd66732_drive_key_pins(chip, &pins);
    chip->before = pins;
}
