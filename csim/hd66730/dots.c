/* The six dots of one HD66730 slot: code, pattern, attribute and cursor, or icons. */
#include "internal.h"

enum {
    LOWER_BYTE_BITS = 8,
    CURSOR_RASTER = 11, /* the 12th */
    CGRAM_BYTES_PER_RASTER = 2,
    HALF_SIZE_BANK = 0,
};

static bool in_alternate_phase(const hd66730 *chip) {
    return chip->scan.blink_count >= BLINK_FRAMES / 2;
}

/* `enable` is DC or DS. */
static bool is_displayed(const hd66730 *chip, unsigned enable) {
    return (chip->r[DCR1] & enable) && !(chip->r[DCR1] & DCR1_ST);
}

static int slot_cell(const hd66730_scan *scan) {
    return scan->first_cell + scan->offset;
}

/* Rows are read from the right: only a code's upper byte says whether it is full size. */
void hd66730_fetch_code(hd66730 *chip) {
    hd66730_character *character = &chip->scan.character;

    if (character->part == HD66730_RIGHT_HALF) {
        character->part = HD66730_LEFT_HALF;
        return;
    }

    const uint8_t byte = chip->ddram[slot_cell(&chip->scan)];
    if (byte & DDRAM_HALF_SIZE) {
        character->part = HD66730_HALF_SIZE;
        character->code = byte & DDRAM_HALF_SIZE_CODE;
        character->attribute = ATTRIBUTE_NORMAL;
    } else {
        character->part = HD66730_RIGHT_HALF;
        character->code = (uint16_t)(field(byte, DDRAM_UPPER_CODE) << LOWER_BYTE_BITS);
        character->attribute = (uint8_t)field(byte, DDRAM_UPPER_ATTRIBUTE);
    }
}

/* Adds the lower byte, if the character has one, and looks for the cursor in its cells. */
void hd66730_finish_code(hd66730 *chip) {
    hd66730_character *character = &chip->scan.character;

    if (character->part == HD66730_LEFT_HALF)
        return;

    const int cell = slot_cell(&chip->scan), cursor = hd66730_cursor_cell(chip);
    character->has_cursor = cursor == cell;
    if (character->part == HD66730_RIGHT_HALF && chip->scan.offset > 0) {
        character->code |= chip->ddram[cell - 1];
        character->has_cursor |= cursor == cell - 1;
    }
}

static unsigned font_pattern(const hd66730 *chip) {
    const unsigned code = chip->scan.character.code, raster = chip->scan.raster;
    const uint8_t *font = chip->font;

    if (raster >= LCD_KANJI_FONT_RASTERS)
        return 0;
    switch (chip->scan.character.part) {
    case HD66730_LEFT_HALF:
        return field(font[lcd_kanji_font_left(code, raster)], LCD_KANJI_FONT_LEFT_DOTS);
    case HD66730_RIGHT_HALF: /* five dots, then the space between characters */
        return field(font[lcd_kanji_font_right(code, raster)], LCD_KANJI_FONT_RIGHT_DOTS) << 1;
    default:
        return field(font[lcd_kanji_font_half_size(HALF_SIZE_BANK, code, raster)],
                     LCD_KANJI_FONT_HALF_SIZE_DOTS);
    }
}

static unsigned with_attribute(const hd66730 *chip, unsigned pattern, unsigned attribute) {
    switch (attribute) {
    case ATTRIBUTE_INVERTED:
        return pattern ^ ALL_DOTS;
    case ATTRIBUTE_BLINKING:
        return in_alternate_phase(chip) ? 0 : pattern;
    case ATTRIBUTE_INVERTED_BLINKING:
        return in_alternate_phase(chip) ? pattern ^ ALL_DOTS : pattern;
    default:
        return pattern;
    }
}

/* Table 7. Each byte carries its own attribute, and the one in DDRAM is ignored. */
static unsigned cgram_dots(const hd66730 *chip) {
    const hd66730_scan *scan = &chip->scan;
    const int address = scan->character.code * CGRAM_BLOCK + scan->raster * CGRAM_BYTES_PER_RASTER +
                        (scan->character.part == HD66730_RIGHT_HALF);
    const uint8_t byte = hd66730_read_cgram(chip, (unsigned)address);

    return with_attribute(chip, field(byte, CGRAM_DOTS), field(byte, CGRAM_ATTRIBUTE));
}

static unsigned with_cursor(const hd66730 *chip, unsigned dots) {
    if (!(chip->r[CCR] & CCR_C) || !chip->scan.character.has_cursor)
        return dots;
    switch (field(chip->r[CCR], CCR_CM)) {
    case CM_12TH_RASTER:
        return chip->scan.raster == CURSOR_RASTER ? ALL_DOTS : dots;
    case CM_BLINK:
        return in_alternate_phase(chip) ? ALL_DOTS : dots;
    default:
        return in_alternate_phase(chip) ? dots ^ ALL_DOTS : dots;
    }
}

unsigned hd66730_character_dots(const hd66730 *chip) {
    const hd66730_character *character = &chip->scan.character;

    if (!is_displayed(chip, DCR1_DC))
        return 0;
    if (character->part != HD66730_HALF_SIZE && character->code < CGRAM_CHARACTERS)
        return with_cursor(chip, cgram_dots(chip));
    return with_cursor(chip, with_attribute(chip, font_pattern(chip), character->attribute));
}

/* Table 8 */
unsigned hd66730_icon_dots(const hd66730 *chip) {
    const uint8_t byte = chip->segram[chip->scan.offset % chip->traits->segram_bytes];
    const unsigned dots = field(byte, SEGRAM_DOTS);

    if (!is_displayed(chip, DCR1_DS))
        return 0;
    if (in_alternate_phase(chip) && (byte & SEGRAM_B1))
        return 0;
    if (in_alternate_phase(chip) && (byte & SEGRAM_B0))
        return dots & ~(unsigned)SEGRAM_D5;
    return dots;
}
