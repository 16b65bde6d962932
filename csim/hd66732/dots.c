/* The six dots of one HD66732 slot: code, pattern, attribute, cursor and graphics, or icons. */
#include "internal.h"

enum {
    ALL_DOTS = (1 << SLOT_DOTS) - 1,
    TILE_DOTS = 2 * SLOT_DOTS,
    TILES_ACROSS = HD66732_COLUMNS / TILE_DOTS,
    GREY_COLUMN_PITCH = 3,
    GREY_FRAMES = 32,
    GREY_BLINKING = 8,
};

enum { ICON_OFF, ICON_ON, ICON_BLINKING, ICON_BLINKING_FAST };

/* Table 10: in how many frames of 32 an icon is lit. */
static const uint8_t grey_levels[16] = {0,  32, 11, 12, 13, 14, 15, 16,
                                        32, 17, 18, 19, 20, 21, 22, 23};

static bool in_alternate_phase(const hd66732 *chip) {
    return chip->scan.blink_count >= BLINK_FRAMES / 2;
}

/* Figure 2: an address in CGRAM or SEGRAM shows no cursor. */
static bool cursor_is_in_line(const hd66732 *chip) {
    return chip->rm < RM_CGRAM && field(chip->ac, AC_LINE) == chip->scan.line;
}

static bool cursor_is_at(const hd66732 *chip, int offset) {
    return cursor_is_in_line(chip) && (int)field(chip->ac, AC_OFFSET) == offset;
}

/* Rows are read from the right: only a code's upper byte says whether it is full size. */
void hd66732_fetch_character(hd66732 *chip) {
    hd66732_scan *scan = &chip->scan;
    hd66732_character *character = &scan->character;

    if (character->part == HD66732_RIGHT_HALF) {
        character->part = HD66732_LEFT_HALF;
        return;
    }

    const uint8_t byte = chip->ddram[scan->line][scan->offset];
    character->has_cursor = cursor_is_at(chip, scan->offset);
    if (byte & DDRAM_HALF_SIZE) {
        character->part = HD66732_HALF_SIZE;
        character->code = byte & DDRAM_HALF_SIZE_CODE;
        character->bank = chip->r[RB] >> scan->line & RB_RL1;
        return;
    }

    character->part = HD66732_RIGHT_HALF;
    character->code = (uint16_t)(field(byte, DDRAM_UPPER_CODE) << BYTE_BITS);
    character->attribute = (uint8_t)field(byte, DDRAM_UPPER_ATTRIBUTE);
    if (scan->offset > 0) {
        character->code |= chip->ddram[scan->line][scan->offset - 1];
        character->has_cursor |= cursor_is_at(chip, scan->offset - 1);
    }
}

/* Table 7: six dots of CGRAM from `column`, in this raster of the 13 rows that `line` names. */
static unsigned bitmap_dots(const hd66732 *chip, unsigned line, unsigned column) {
    const unsigned row = RASTERS_PER_LINE * line + chip->scan.raster;
    const uint8_t *bytes = &chip->cgram[row / BYTE_BITS][column];
    unsigned dots = 0;

    for (int dot = 0; dot < SLOT_DOTS; dot++)
        dots = dots << 1 | (bytes[dot] >> row % BYTE_BITS & 1U);
    return dots;
}

/* Table 6 */
static unsigned user_pattern(const hd66732 *chip) {
    const hd66732_character *character = &chip->scan.character;
    const unsigned down = 2 * field(character->code, CODE_C12) + field(character->code, CODE_C4);
    const unsigned across = field(character->code, CODE_C3_C0);

    if (across >= TILES_ACROSS || (chip->r[R7] & R7_SPR))
        return 0;
    return bitmap_dots(
        chip, down, across * TILE_DOTS + (character->part == HD66732_RIGHT_HALF ? SLOT_DOTS : 0));
}

static unsigned pattern(const hd66732 *chip) {
    const hd66732_character *character = &chip->scan.character;
    const unsigned code = character->code, raster = chip->scan.raster;
    const uint8_t *font = chip->font;

    if (character->part != HD66732_HALF_SIZE && !(code & CODE_C11_C5))
        return user_pattern(chip);
    if (raster >= LCD_KANJI_FONT_RASTERS)
        return 0;
    switch (character->part) {
    case HD66732_LEFT_HALF:
        return field(font[lcd_kanji_font_left(code, raster)], LCD_KANJI_FONT_LEFT_DOTS);
    case HD66732_RIGHT_HALF: /* five dots, then the space between characters */
        return field(font[lcd_kanji_font_right(code, raster)], LCD_KANJI_FONT_RIGHT_DOTS) << 1;
    default:
        return field(font[lcd_kanji_font_half_size(character->bank, code, raster)],
                     LCD_KANJI_FONT_HALF_SIZE_DOTS);
    }
}

static unsigned attribute(const hd66732 *chip) {
    if (chip->scan.character.part == HD66732_HALF_SIZE)
        return chip->r[RC] >> (RC_BITS_PER_LINE * chip->scan.line) & RC_A1;
    return chip->scan.character.attribute;
}

static unsigned with_attribute(const hd66732 *chip, unsigned dots) {
    switch (attribute(chip)) {
    case ATTRIBUTE_INVERTED:
        return dots ^ ALL_DOTS;
    case ATTRIBUTE_BLINKING:
        return in_alternate_phase(chip) ? 0 : dots;
    case ATTRIBUTE_INVERTED_BLINKING:
        return in_alternate_phase(chip) ? dots ^ ALL_DOTS : dots;
    default:
        return dots;
    }
}

static unsigned with_cursor(const hd66732 *chip, unsigned dots) {
    const uint8_t cursor = chip->r[R8];
    const bool whole_line = cursor & R8_LC;

    if (!(whole_line ? cursor_is_in_line(chip) : chip->scan.character.has_cursor))
        return dots;
    if ((cursor & R8_C) && chip->scan.raster == LAST_RASTER)
        dots = ALL_DOTS;
    if ((cursor & R8_BW) && (whole_line || in_alternate_phase(chip)))
        dots ^= ALL_DOTS;
    if ((cursor & R8_B) && in_alternate_phase(chip))
        dots = whole_line ? 0 : ALL_DOTS;
    return dots;
}

static unsigned with_graphics(const hd66732 *chip, unsigned dots) {
    if (!(chip->r[R7] & (R7_SPR | R7_GR)))
        return dots;

    const unsigned graphics =
        bitmap_dots(chip, chip->scan.line, SLOT_DOTS * (unsigned)chip->scan.offset);
    return chip->r[R7] & R7_SPR ? dots | graphics : graphics;
}

unsigned hd66732_character_row_dots(const hd66732 *chip) {
    if (!(chip->r[R9] & R9_DC))
        return 0;

    const unsigned dots =
        with_graphics(chip, with_cursor(chip, with_attribute(chip, pattern(chip))));
    return chip->r[R7] & R7_REV ? dots ^ ALL_DOTS : dots;
}

/* A frame is lit at the grey levels above its rank. Reversing the bits of the number of its pair of
 * frames spreads the lit pairs evenly, and a pair has one frame of each AC phase. */
static unsigned grey_rank(unsigned blink_count) {
    unsigned rank = 0;

    for (unsigned bit = 2; bit < GREY_FRAMES; bit *= 2)
        rank = rank << 1 | field(blink_count, bit);
    return rank << 1 | blink_count % 2;
}

static bool grey_icon_is_lit(const hd66732 *chip, unsigned setting) {
    if (setting == GREY_BLINKING && in_alternate_phase(chip))
        return false;
    return grey_rank(chip->scan.blink_count) < grey_levels[setting];
}

static bool icon_is_lit(const hd66732 *chip, unsigned setting) {
    switch (setting) {
    case ICON_BLINKING:
        return !in_alternate_phase(chip);
    case ICON_BLINKING_FAST:
        return chip->scan.blink_count % (BLINK_FRAMES / 2) < BLINK_FRAMES / 4;
    default:
        return setting == ICON_ON;
    }
}

/* Tables 9-12 */
unsigned hd66732_icon_row_dots(const hd66732 *chip) {
    const uint8_t *bytes = &chip->segram[SLOT_DOTS * chip->scan.offset];
    const bool is_coms1 = chip->scan.row == HD66732_COMS1_ROW;
    unsigned dots = 0;

    if (!(chip->r[R9] & R9_DS))
        return 0;
    for (int dot = 0; dot < SLOT_DOTS; dot++) {
        const uint8_t byte = bytes[dot];

        dots <<= 1;
        if (dot % GREY_COLUMN_PITCH == 0)
            dots |= grey_icon_is_lit(chip, field(byte, SEGRAM_GREY));
        else
            dots |=
                icon_is_lit(chip, is_coms1 ? field(byte, SEGRAM_COMS1) : field(byte, SEGRAM_COMS2));
    }
    return dots;
}
