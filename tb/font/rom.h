/* The character ROMs: which character has which code, and where its dots are in a font image. */
#ifndef LCD_FONT_ROM_H
#define LCD_FONT_ROM_H

#include "base/error.h"
#include <stddef.h>
#include <stdint.h>

typedef enum {
    ROM_LAYOUT_KANJI,  /* the HD66732's 4-Mbit EPROM layout */
    ROM_LAYOUT_HD44780 /* 4096 bytes */
} rom_layout;

typedef struct {
    uint16_t code;  /* C12–C0 if full size; else the 7-bit (HD44780: 8-bit) code */
    bool full_size; /* twelve dots wide and two bytes of DDRAM */
    uint8_t bank;   /* of a half-size code */
} rom_code;

typedef struct {
    const char *name; /* "jis" */
    rom_layout layout;
    const char *const *encodings; /* iconv names of its language's legacy encodings; NULL ends */
    /* False if the ROM lacks the character. */
    bool (*encode)(uint32_t unicode, rom_code *code);
    /* 0 if the code has no character. */
    uint32_t (*decode)(rom_code code);
} rom;

/* The built-in ROMs; NULL ends the list. */
extern const rom *const roms[];

/* By name in any case; NULL if there is none. */
const rom *rom_find(const char *name);

enum { FONT_IMAGE_MAX_BYTES = 512 * 1024 };

typedef struct {
    rom_layout layout;
    uint8_t bytes[FONT_IMAGE_MAX_BYTES]; /* zero beyond the end of the file */
} font_image;

/* Reads an image file. The error names the file and the sizes that the layout allows. */
bool font_image_load(font_image *image, rom_layout layout, const char *path, error *err);

/* Reads the image that the build made for this ROM, from beside the program or its installation. */
bool font_image_load_builtin(font_image *image, const rom *which, error *err);

/*
 * One row of a glyph as the chip shows it, leftmost dot in the highest bit: 12 dots for a full-size
 * code, 6 for a half-size one, 5 on the HD44780.
 */
unsigned font_image_row(const font_image *image, rom_code code, unsigned row);

#endif
