/* The HD66732's instructions. All but Clear are over in the step of their access. */
#include <string.h>

#include "internal.h"

enum { CLEAR_CLOCKS = 85, DDRAM_CELLS = HD66732_LINES * HD66732_LINE_BYTES, ALL_BITS = 0xFF };

typedef enum { NORMAL, SLEEP, STANDBY, POWER_MODES } power_mode;

/* The bits of each register that a write can change. */
static const uint8_t writable[RF + 1][POWER_MODES] = {
    [R0] = {R0_CLEAR},
    [R1] = {R1_START, [STANDBY] = R1_START},
    [R2] = {R2_NL | R2_CEN | R2_CMS | R2_SGS},
    [R3] = {R3_BC | R3_EOR | R3_NW},
    [R4] = {R4_BS | R4_CT},
    [R5] = {R5_AMP | R5_BT | R5_SLP | R5_STB, [SLEEP] = R5_AMP | R5_SLP | R5_STB,
            [STANDBY] = R5_AMP | R5_STB},
    [R6] = {R6_PT | R6_KSB | R6_IRE | R6_KF, [SLEEP] = R6_PT | R6_IRE | R6_KF,
            [STANDBY] = R6_PT | R6_IRE},
    [R7] = {R7_REV | R7_SPR | R7_GR | R7_RDM | R7_ID},
    [R8] = {R8_CH | R8_LC | R8_BW | R8_C | R8_B},
    [R9] = {R9_DC | R9_DS | R9_NC},
    [RA] = {RA_SN | RA_SL},
    [RB] = {RB_RL},
    [RC] = {RC_A},
    [RD] = {RD_RM | RD_AD},
    [RE] = {ALL_BITS},
    [RF] = {ALL_BITS},
};

static power_mode current_mode(const hd66732 *chip) {
    if (chip->r[R5] & R5_STB)
        return STANDBY;
    return chip->r[R5] & R5_SLP ? SLEEP : NORMAL;
}

static void set_ac(hd66732 *chip, unsigned ac) {
    chip->ac = (uint16_t)ac;
    chip->fetched = false;
}

static void go_home(hd66732 *chip) {
    chip->rm = 0;
    set_ac(chip, 0);
}

/* `data` has no bits outside `bits`. */
static void write_control_register(hd66732 *chip, unsigned bits, unsigned data) {
    if (chip->index == R5 && (data & R5_STB) && current_mode(chip) != STANDBY)
        chip->oscillator_on = false;
    if (chip->index == R8 && (data & R8_CH)) {
        go_home(chip);
        data &= ~(unsigned)R8_CH;
    }
    chip->r[chip->index] = (uint8_t)((chip->r[chip->index] & ~bits) | data);
}

static void write_register(hd66732 *chip, uint8_t data) {
    const uint8_t bits = writable[chip->index][current_mode(chip)];

    if (!bits)
        return;
    switch (chip->index) {
    case R0:
        if (data & R0_CLEAR)
            hd66732_begin_clear(chip);
        break;
    case R1:
        if (data & R1_START)
            chip->oscillator_on = true;
        break;
    case RD:
        chip->rm = (uint8_t)field(data, RD_RM);
        set_ac(chip, in_field(field(data, RD_AD), AC_UPPER) | (chip->ac & AC_LOWER));
        break;
    case RE:
        set_ac(chip, (chip->ac & AC_UPPER) | data);
        break;
    case RF:
        chip->rdr = data;
        chip->fetched = false;
        hd66732_write_ram(chip, data);
        hd66732_step_ac(chip);
        break;
    default:
        write_control_register(chip, bits, data & bits);
    }
}

/* Figure 23: AC steps past a byte only once the host has had it, so not in a dummy read. */
static void read_data(hd66732 *chip) {
    if (in_sleep_or_standby(chip))
        return;
    if (chip->fetched && !(chip->r[R7] & R7_RDM))
        hd66732_step_ac(chip);
    chip->rdr = hd66732_read_ram(chip);
    chip->fetched = true;
}

void hd66732_execute(hd66732 *chip, host_access access) {
    if (access.operation == INDEX_WRITE)
        chip->index = access.data & INDEX_BITS;
    else if (access.operation == REGISTER_WRITE)
        write_register(chip, access.data);
    else if (access.operation == DATA_READ)
        read_data(chip);
}

void hd66732_reset_registers(hd66732 *chip) {
    memset(chip->r, 0, sizeof chip->r);
    chip->r[R2] = (uint8_t)in_field(HD66732_LINES, R2_NL);
    chip->r[R7] = R7_ID;
    chip->oscillator_on = true;
    go_home(chip);
}

void hd66732_begin_clear(hd66732 *chip) {
    go_home(chip);
    chip->r[R7] |= R7_ID;
    chip->clear_clocks = CLEAR_CLOCKS;
}

void hd66732_advance_clear(hd66732 *chip) {
    const int cell = CLEAR_CLOCKS - chip->clear_clocks--;

    if (cell < DDRAM_CELLS)
        chip->ddram[cell / HD66732_LINE_BYTES][cell % HD66732_LINE_BYTES] = DDRAM_SPACE;
}
