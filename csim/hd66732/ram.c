/* The HD66732's RAMs as the host addresses them (Tables 36-39). */
#include <stddef.h>

#include "internal.h"

enum {
    AC_VALUES = 2048,
    DDRAM_BLOCK = 32,
    PAGE_BLOCK = 256,
    WHOLE_BYTE = 0xFF,
    LAST_PAGE = HD66732_CGRAM_PAGES - 1,
    LAST_PAGE_ROWS = 0x0F, /* 48-51 */
};

typedef struct {
    unsigned addresses;
    unsigned bytes; /* that exist, from the first address */
} ram_block;

typedef struct {
    uint8_t *byte; /* NULL where there is none */
    uint8_t bits;  /* that it keeps */
} ram_cell;

static ram_block selected_block(const hd66732 *chip) {
    if (chip->rm == RM_CGRAM || chip->rm == RM_SEGRAM)
        return (ram_block){PAGE_BLOCK, HD66732_COLUMNS};
    return (ram_block){DDRAM_BLOCK, HD66732_LINE_BYTES};
}

static ram_cell addressed_cell(hd66732 *chip) {
    const ram_block block = selected_block(chip);
    const unsigned place = chip->ac % block.addresses, page = field(chip->ac, AC_UPPER);

    if (place >= block.bytes || (chip->rm == RM_CGRAM && page > LAST_PAGE))
        return (ram_cell){NULL, 0};
    if (chip->rm == RM_CGRAM)
        return (ram_cell){&chip->cgram[page][place],
                          page < LAST_PAGE ? WHOLE_BYTE : LAST_PAGE_ROWS};
    if (chip->rm == RM_SEGRAM)
        return (ram_cell){&chip->segram[place], SEGRAM_COMS2 | SEGRAM_COMS1};
    return (ram_cell){&chip->ddram[field(chip->ac, AC_LINE)][place], WHOLE_BYTE};
}

uint8_t hd66732_read_ram(hd66732 *chip) {
    const ram_cell cell = addressed_cell(chip);

    return cell.byte ? *cell.byte : 0;
}

void hd66732_write_ram(hd66732 *chip, uint8_t data) {
    const ram_cell cell = addressed_cell(chip);

    if (cell.byte)
        *cell.byte = data & cell.bits;
}

void hd66732_step_ac(hd66732 *chip) {
    const ram_block block = selected_block(chip);
    const unsigned place = chip->ac % block.addresses, gap = block.addresses - block.bytes;
    unsigned ac = chip->ac;

    if (chip->r[R7] & R7_ID)
        ac += place == block.bytes - 1 ? gap + 1 : 1;
    else
        ac -= place == 0 ? gap + 1 : 1;
    chip->ac = (uint16_t)(ac % AC_VALUES);
}
