/* How an address names a cell of the HD66730's DDRAM, CGRAM or SEGRAM (Tables 15-17). */
#include "internal.h"

/* Addresses divide into blocks, of which only the first bytes exist. Past the last block the same
 * cells come again. */
typedef struct {
    uint8_t block, existing, blocks;
} address_map;

static const address_map ddram_maps[] = {
    [ONE_LINE] = {.block = 128, .existing = 80, .blocks = 1},
    [TWO_LINES] = {.block = 64, .existing = 40, .blocks = 2},
    [FOUR_LINES] = {.block = 32, .existing = 20, .blocks = 4},
};

static const address_map cgram_map = {
    .block = CGRAM_BLOCK,
    .existing = HD66730_CGRAM_BYTES / CGRAM_CHARACTERS,
    .blocks = CGRAM_CHARACTERS,
};

static address_map ddram_map(const hd66730 *chip) {
    return ddram_maps[display_lines(chip)];
}

static address_map segram_map(const hd66730 *chip) {
    const uint8_t bytes = chip->traits->segram_bytes;
    return (address_map){.block = bytes, .existing = bytes, .blocks = 1};
}

static address_map selected_map(const hd66730 *chip) {
    switch (field(chip->r[EMR], EMR_RM)) {
    case RM_CGRAM:
        return cgram_map;
    case RM_SEGRAM:
        return segram_map(chip);
    default:
        return ddram_map(chip);
    }
}

static uint8_t *selected_ram(hd66730 *chip) {
    switch (field(chip->r[EMR], EMR_RM)) {
    case RM_CGRAM:
        return chip->cgram;
    case RM_SEGRAM:
        return chip->segram;
    default:
        return chip->ddram;
    }
}

static int cell_at(address_map map, unsigned address) {
    const unsigned block = address / map.block % map.blocks, offset = address % map.block;
    return offset < map.existing ? (int)(block * map.existing + offset) : NO_CELL;
}

static uint8_t load(const uint8_t *ram, address_map map, unsigned address) {
    const int cell = cell_at(map, address);
    return cell == NO_CELL ? 0 : ram[cell];
}

static void store(uint8_t *ram, address_map map, unsigned address, uint8_t data) {
    const int cell = cell_at(map, address);
    if (cell != NO_CELL)
        ram[cell] = data;
}

static uint8_t address_above(address_map map, uint8_t address) {
    const int gap = address % map.block == map.existing - 1 ? map.block - map.existing : 0;
    return (uint8_t)(address + 1 + gap);
}

static uint8_t address_below(address_map map, uint8_t address) {
    const int gap = address % map.block == 0 ? map.block - map.existing : 0;
    return (uint8_t)(address - 1 - gap);
}

int hd66730_cursor_cell(const hd66730 *chip) {
    return cell_at(ddram_map(chip), chip->rar);
}

uint8_t hd66730_read_cgram(const hd66730 *chip, unsigned address) {
    return load(chip->cgram, cgram_map, address);
}

uint8_t hd66730_read_ram(hd66730 *chip) {
    return load(selected_ram(chip), selected_map(chip), chip->rar);
}

void hd66730_write_ram(hd66730 *chip, uint8_t data) {
    store(selected_ram(chip), selected_map(chip), chip->rar, data);
}

void hd66730_step_rar(hd66730 *chip) {
    const address_map map = selected_map(chip);
    const bool upward = chip->r[EMR] & EMR_ID;
    chip->rar = upward ? address_above(map, chip->rar) : address_below(map, chip->rar);
}

void hd66730_clear_next_cell(hd66730 *chip) {
    const address_map map = ddram_map(chip);
    store(chip->ddram, map, chip->rar, DDRAM_SPACE);
    chip->rar = address_above(map, chip->rar);
}
