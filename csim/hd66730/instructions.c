/* The HD66730's instructions (Table 18), tock by tock. */
#include "internal.h"

enum {
    ADDRESS_TOCK = 11,
    INSTRUCTION_TOCKS = 12,
    CLEAR_TOCKS_PER_CELL = 6,
    CLEAR_TOCKS = INSTRUCTION_TOCKS + HD66730_DDRAM_BYTES * CLEAR_TOCKS_PER_CELL,
};

static const struct {
    uint8_t stored;
    uint8_t goes_home; /* a bit that selects DDRAM address 0 and is not stored */
    uint8_t after_reset;
} control_registers[HD66730_CONTROL_REGISTERS] = {
    [EMR] = {.stored = EMR_ID | EMR_RM, .after_reset = EMR_ID},
    [FSR] = {.stored = FSR_BST | FSR_EXT2 | FSR_EXT1 | FSR_DT,
             .goes_home = FSR_DCL,
             .after_reset = FSR_EXT2 | FSR_EXT1 | FSR_DT},
    [CCR] = {.stored = CCR_C | CCR_CM, .goes_home = CCR_CHM},
    [DCR1] = {.stored = DCR1_ST | DCR1_DC | DCR1_DS},
    [DCR2] = {.stored = DCR2_NC | DCR2_NL},
    [SCR1] = {.stored = SCR1_SN | SCR1_SL},
    [SCR2] = {.stored = SCR2_PS | SCR2_SE},
    [SCR3] = {.stored = SCR3_SQ},
};

static void finish(hd66730 *chip) {
    chip->instruction = (hd66730_instruction){.operation = HD66730_NO_INSTRUCTION};
}

/* The index cannot change under a running instruction, so it still names the target. */
static bool is_write_to(const hd66730 *chip, unsigned index) {
    return chip->instruction.operation == HD66730_REGISTER_WRITE && chip->idr == index;
}

static void write_control_register(hd66730 *chip, uint8_t data) {
    chip->r[chip->idr] = data & control_registers[chip->idr].stored;
    if (data & control_registers[chip->idr].goes_home) {
        chip->rar = 0;
        chip->r[EMR] &= (uint8_t)~EMR_RM;
    }
}

static void address_tock(hd66730 *chip) {
    const uint8_t data = chip->instruction.data;

    if (is_write_to(chip, RAR)) {
        chip->rar = data;
    } else if (is_write_to(chip, RDR)) {
        chip->rdr = data;
        hd66730_write_ram(chip, data);
        hd66730_step_rar(chip);
    } else if (chip->instruction.operation == HD66730_DATA_READ) {
        hd66730_step_rar(chip);
    }
}

static void last_tock(hd66730 *chip) {
    const hd66730_operation operation = chip->instruction.operation;
    const uint8_t data = chip->instruction.data;

    if (operation == HD66730_DATA_READ || is_write_to(chip, RAR))
        chip->rdr = hd66730_read_ram(chip);
    else if (operation == HD66730_REGISTER_WRITE && chip->idr < HD66730_CONTROL_REGISTERS)
        write_control_register(chip, data);

    const bool clears_display = is_write_to(chip, FSR) && (data & FSR_DCL);
    if (!clears_display)
        finish(chip);
}

static void clear_display_tock(hd66730 *chip) {
    if ((chip->instruction.tocks - INSTRUCTION_TOCKS) % CLEAR_TOCKS_PER_CELL == 0)
        hd66730_clear_next_cell(chip);
    if (chip->instruction.tocks == CLEAR_TOCKS) {
        chip->rar = 0; /* stepping alone ends at 80, which is another place in CGRAM */
        finish(chip);
    }
}

void hd66730_begin_instruction(hd66730 *chip, host_access access) {
    chip->instruction = (hd66730_instruction){.operation = access.operation, .data = access.data};
    if (access.operation == HD66730_INDEX_WRITE)
        chip->idr = access.data & IDR_ID;
}

void hd66730_instruction_tock(hd66730 *chip) {
    const unsigned tock = ++chip->instruction.tocks;

    if (tock == ADDRESS_TOCK)
        address_tock(chip);
    else if (tock == INSTRUCTION_TOCKS)
        last_tock(chip);
    else if (tock > INSTRUCTION_TOCKS)
        clear_display_tock(chip);
}

void hd66730_reset_registers(hd66730 *chip) {
    for (unsigned i = 0; i < HD66730_CONTROL_REGISTERS; i++)
        chip->r[i] = control_registers[i].after_reset;
    finish(chip);
}
