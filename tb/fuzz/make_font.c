/* Small fonts as BDF, or as PCF in any byte order, bit order and padding; plain or gzipped. */
#include "fuzz/sample.h"
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { GLYPHS = 4, ASCENT = 10, DESCENT = 2, TALLEST = 16 };

typedef struct {
    const char *registry, *encoding;
    unsigned codes[GLYPHS], unicode[GLYPHS];
} charset;

static const charset charsets[] = {
    {"ISO10646", "1", {0x41, 0x67, 0xA5, 0x3B1}, {0x41, 0x67, 0xA5, 0x3B1}},
    {"ISO8859", "1", {0x21, 0x30, 0x7A, 0xE4}, {0x21, 0x30, 0x7A, 0xE4}},
    {"JISX0201.1976", "0", {0x41, 0xA1, 0xB1, 0xDF}, {0x41, 0xFF61, 0xFF71, 0xFF9F}},
    {"JISX0208.1983", "0", {0x4554, 0x456C, 0x4A3F, 0x4B5C}, {0x90FD, 0x6771, 0x5E73, 0x672C}},
    {"KSC5601.1987", "0", {0x3021, 0x3022, 0x3023, 0x3024}, {0xAC00, 0xAC01, 0xAC04, 0xAC07}},
};

/* A box round the ink, with blank margins. Bit 31 of a row is its leftmost dot. */
typedef struct {
    int advance, left, bottom, width, height;
    uint32_t rows[TALLEST];
} shape;

typedef struct {
    const charset *charset;
    shape glyphs[GLYPHS];
} typeface;

static shape draw(sample *s, unsigned unicode) {
    int margin = (int)roll(s, 3), width = 1 + (int)roll(s, 12), height = 1 + (int)roll(s, 12);
    int left = (int)roll(s, 4) - 1, bottom = (int)roll(s, 5) - DESCENT;
    shape g = {.advance = roll(s, 2) ? 6 : 12,
               .left = left - margin,
               .bottom = bottom - margin,
               .width = width + 2 * margin,
               .height = height + 2 * margin};
    mean(s, "U+%04X %d at %d %d %d %d", unicode, g.advance, left, -bottom - height, width, height);
    for (int y = 0; y < height; y++) {
        mean(s, " ");
        for (int x = 0; x < width; x++) {
            bool lit = x + y == 0 || x + y == width + height - 2 || roll(s, 2);
            g.rows[margin + y] |= (uint32_t)lit << (31 - margin - x);
            mean(s, "%c", lit ? '#' : '.');
        }
    }
    mean(s, "\n");
    return g;
}

static void put_bdf(sample *s, const typeface *f) {
    phrase ending = either(s, "\n|\r\n");
    const char *n = ending.text;
    put(s, "STARTFONT 2.1%s%s%sFONT sample%sSIZE 12 75 75%sFONTBOUNDINGBOX 20 20 -3 -4%s", n,
        either(s, "COMMENT|COMMENT ENDFONT").text, n, n, n, n);
    put(s, "STARTPROPERTIES 4%sCHARSET_REGISTRY \"%s\"%sCHARSET_ENCODING \"%s\"%s", n,
        f->charset->registry, n, f->charset->encoding, n);
    put(s, "FONT_ASCENT %d%sFONT_DESCENT %d%sENDPROPERTIES%sCHARS %d%s", ASCENT, n, DESCENT, n, n,
        GLYPHS, n);
    for (unsigned first = roll(s, GLYPHS), i = first; i < first + GLYPHS; i++) {
        const shape *g = &f->glyphs[i % GLYPHS];
        put(s, "STARTCHAR c%u%sENCODING %u%sSWIDTH 500 0%sDWIDTH %d 0%sBBX %d %d %d %d%sBITMAP%s",
            i, n, f->charset->codes[i % GLYPHS], n, n, g->advance, n, g->width, g->height, g->left,
            g->bottom, n, n);
        int bytes = (g->width + 7) / 8;
        for (int y = 0; y < g->height; y++)
            put(s, roll(s, 2) ? "%0*X%s" : "%0*x%s", 2 * bytes, g->rows[y] >> (32 - 8 * bytes), n);
        put(s, "ENDCHAR%s", n);
    }
    put(s, "ENDFONT%s", n);
}

enum { PCF_PAD = 3, PCF_HIGH_BYTE_FIRST = 4, PCF_HIGH_BIT_FIRST = 8, PCF_SMALL_METRICS = 0x100 };

static void put_number(sample *s, unsigned format, int bytes, long number) {
    for (int i = 0; i < bytes; i++) {
        int place = format & PCF_HIGH_BYTE_FIRST ? bytes - 1 - i : i;
        fputc((uint8_t)((unsigned long)number >> 8 * place), s->file_stream);
    }
}

static void put_properties(sample *s, const typeface *f, unsigned format) {
    const char *const strings[] = {"CHARSET_REGISTRY", f->charset->registry, "CHARSET_ENCODING",
                                   f->charset->encoding};
    long size = 0;
    put_number(s, format, 4, COUNT_OF(strings) / 2);
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        put_number(s, format, 4, size);
        if (i % 2 == 0)
            put_number(s, format, 1, true); /* the value is a string */
        size += (long)strlen(strings[i]) + 1;
    }
    put_number(s, format, 2, 0);
    put_number(s, format, 4, size);
    for (size_t i = 0; i < COUNT_OF(strings); i++)
        fwrite(strings[i], 1, strlen(strings[i]) + 1, s->file_stream);
}

static void put_accelerators(sample *s, const typeface *f, unsigned format) {
    static const long words[] = {0, 0, ASCENT, DESCENT, 0, 0, 0, 0, 0, 0, 0};
    (void)f;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        put_number(s, format, 4, words[i]);
}

static void put_metrics(sample *s, const typeface *f, unsigned format) {
    bool small = format & PCF_SMALL_METRICS;
    put_number(s, format, small ? 2 : 4, GLYPHS);
    for (const shape *g = f->glyphs; g < f->glyphs + GLYPHS; g++) {
        int all[] = {g->left, g->left + g->width, g->advance, g->bottom + g->height, -g->bottom, 0};
        for (size_t i = 0; i < COUNT_OF(all) - small; i++)
            put_number(s, format, small ? 1 : 2, all[i] + (small ? 0x80 : 0));
    }
}

static int row_bytes(const shape *g, unsigned format) {
    int pad = 1 << (format & PCF_PAD);
    return (g->width + 8 * pad - 1) / (8 * pad) * pad;
}

static void put_bitmaps(sample *s, const typeface *f, unsigned format) {
    long size = 0;
    put_number(s, format, 4, GLYPHS);
    for (const shape *g = f->glyphs; g < f->glyphs + GLYPHS; g++) {
        put_number(s, format, 4, size);
        size += g->height * row_bytes(g, format);
    }
    for (int pad = 0; pad <= PCF_PAD; pad++)
        put_number(s, format, 4, size);
    for (const shape *g = f->glyphs; g < f->glyphs + GLYPHS; g++) {
        for (int i = 0, bytes = row_bytes(g, format); i < g->height * bytes; i++) {
            long byte = 0;
            for (int x = 0; x < 8; x++)
                if (g->rows[i / bytes] >> (31 - i % bytes * 8 - x) & 1)
                    byte |= 1 << (format & PCF_HIGH_BIT_FIRST ? 7 - x : x);
            put_number(s, format, 1, byte);
        }
    }
}

static void put_encodings(sample *s, const typeface *f, unsigned format) {
    const unsigned *codes = f->charset->codes;
    unsigned first_row = codes[0] >> 8, last_row = codes[GLYPHS - 1] >> 8;
    unsigned head[] = {0, UINT8_MAX, first_row, last_row, codes[0]};
    for (size_t i = 0; i < COUNT_OF(head); i++)
        put_number(s, format, 2, head[i]);
    for (unsigned code = first_row << 8, i = 0; code >> 8 <= last_row; code++)
        put_number(s, format, 2, i < GLYPHS && codes[i] == code ? i++ : UINT16_MAX);
}

static void put_pcf(sample *s, const typeface *f) {
    static const struct {
        long type;
        void (*put)(sample *s, const typeface *f, unsigned format);
    } tables[] = {{1, put_properties},
                  {2, put_accelerators},
                  {4, put_metrics},
                  {8, put_bitmaps},
                  {32, put_encodings}};
    enum { TABLES = COUNT_OF(tables), CONTENTS_BYTES = 8 + 16 * TABLES };
    unsigned common = roll(s, 3), formats[TABLES];
    common |= PCF_HIGH_BYTE_FIRST * roll(s, 4);
    long starts[TABLES + 1] = {0};
    for (size_t i = 0; i < TABLES; i++) {
        formats[i] = common | (tables[i].put == put_metrics ? PCF_SMALL_METRICS * roll(s, 2) : 0);
        put_number(s, 0, 4, formats[i]);
        tables[i].put(s, f, formats[i]);
        starts[i + 1] = ftell(s->file_stream);
    }
    blob body = take_back(s);
    put(s, "\1fcp");
    put_number(s, 0, 4, TABLES);
    for (size_t i = 0; i < TABLES; i++) {
        long entry[] = {tables[i].type, formats[i], starts[i + 1] - starts[i],
                        CONTENTS_BYTES + starts[i]};
        for (size_t j = 0; j < COUNT_OF(entry); j++)
            put_number(s, 0, 4, entry[j]);
    }
    fwrite(body.bytes, 1, body.size, s->file_stream);
    free(body.bytes);
}

static void pack(sample *s) {
    enum { GZIP_WRAPPER = 16, LITTLE_MEMORY = 4 };
    blob plain = take_back(s);
    uint8_t packed[BUFSIZ];
    z_stream z = {.next_in = (uint8_t *)plain.bytes,
                  .avail_in = (unsigned)plain.size,
                  .next_out = packed,
                  .avail_out = sizeof packed};
    deflateInit2(&z, 1, Z_DEFLATED, GZIP_WRAPPER + MAX_WBITS, LITTLE_MEMORY, Z_DEFAULT_STRATEGY);
    deflate(&z, Z_FINISH);
    fwrite(packed, 1, z.total_out, s->file_stream);
    deflateEnd(&z);
    free(plain.bytes);
}

void make_font(sample *s) {
    typeface f = {.charset = &ONE_OF(s, charsets)};
    mean(s, "ascent %d descent %d\n", ASCENT, DESCENT);
    for (size_t i = 0; i < GLYPHS; i++)
        f.glyphs[i] = draw(s, f.charset->unicode[i]);
    if (roll(s, 2))
        put_bdf(s, &f);
    else
        put_pcf(s, &f);
    if (roll(s, 4) == 0)
        pack(s);
}
