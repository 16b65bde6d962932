/* The font image of the kanji controllers: the HD66732 datasheet's 4-Mbit EPROM layout.
 *
 * A glyph takes 16 consecutive bytes, one for each raster. The leftmost dot is the highest bit in
 * use. A full-size glyph is stored as two such halves. */
#ifndef LCD_FONT_H
#define LCD_FONT_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LCD_KANJI_FONT_BYTES 0x41000

enum {
    LCD_KANJI_FONT_RASTERS = 12, /* a glyph's other four bytes are zero */

    /* The bits of a byte that are dots. */
    LCD_KANJI_FONT_LEFT_DOTS = 0x3F,
    LCD_KANJI_FONT_RIGHT_DOTS = 0x1F,
    LCD_KANJI_FONT_HALF_SIZE_DOTS = 0x3F,

    /* The parts of an address. */
    LCD_KANJI_FONT_GLYPH_BYTES = 16,
    LCD_KANJI_FONT_FULL_SIZE_CODES = 0x1000, /* for each value of C12 */
    LCD_KANJI_FONT_HALF_SIZE_CODES = 0x80,   /* in each bank */
    LCD_KANJI_FONT_RIGHT_HALF = 0x10000,
    LCD_KANJI_FONT_C12 = 0x20000,
    LCD_KANJI_FONT_HALF_SIZE = 0x40000,
    LCD_KANJI_FONT_BANK = 0x800,
};

/* The address of the left six dots of a full-size character. `code` is C12-C0; `raster` is 0-15. */
static inline uint32_t lcd_kanji_font_left(uint32_t code, uint32_t raster) {
    return code / LCD_KANJI_FONT_FULL_SIZE_CODES * LCD_KANJI_FONT_C12 +
           code % LCD_KANJI_FONT_FULL_SIZE_CODES * LCD_KANJI_FONT_GLYPH_BYTES + raster;
}

/* The address of its right five dots. */
static inline uint32_t lcd_kanji_font_right(uint32_t code, uint32_t raster) {
    return LCD_KANJI_FONT_RIGHT_HALF + lcd_kanji_font_left(code, raster);
}

/* The address of a half-size character's six dots. `bank` is 0 or 1; `code` has seven bits. */
static inline uint32_t lcd_kanji_font_half_size(uint32_t bank, uint32_t code, uint32_t raster) {
    return LCD_KANJI_FONT_HALF_SIZE + bank * LCD_KANJI_FONT_BANK +
           code * LCD_KANJI_FONT_GLYPH_BYTES + raster;
}

#ifdef __cplusplus
}
#endif

#endif
