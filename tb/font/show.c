#include "font/show.h"

#include "base/text.h"
#include <string.h>

enum { LINE_COLUMNS = 75, LINE_BYTES = 256, DDRAM_HALF_SIZE = 0x80 };
enum { LINE_CODE = FONT_HEIGHT, LINE_DDRAM, LINE_CHARACTER, LINES };

/* Characters side by side, as many as fit across a terminal. */
typedef struct {
    char lines[LINES][LINE_BYTES];
    int columns;
} strip;

bool show_check(const rom *which, const char *text, error *err) {
    if (!*text)
        return fail(err, "--show: the text is empty");
    while (*text) {
        uint32_t unicode = text_next_character(&text);
        rom_code code;
        if (unicode == UNICODE_REPLACEMENT)
            return fail(err, "--show: the text is not UTF-8");
        if (!which->encode(unicode, &code))
            return fail(err, "--show: the %s ROM has no '%s' (U+%04X)", which->name,
                        text_of_character(unicode).text, unicode);
    }
    return true;
}

static int dots_across(rom_code code) {
    return (code.full_size ? FONT_FULL_WIDTH : FONT_HALF_WIDTH) + 1;
}

static void add_labels(strip *s, uint32_t unicode, rom_code code) {
    char number[16], bytes[16];
    if (code.full_size) {
        snprintf(number, sizeof number, "%03X", code.code);
        snprintf(bytes, sizeof bytes, "%02X %02X", code.code & 0xFF, code.code >> 8);
    } else {
        snprintf(number, sizeof number, "%s%02X", code.bank ? "1:" : "", code.code);
        snprintf(bytes, sizeof bytes, "%02X", DDRAM_HALF_SIZE | code.code);
    }
    int width = dots_across(code), terminal_width = code.full_size ? 2 : 1;
    text_append(s->lines[LINE_CODE], LINE_BYTES, " %-*s", width, number);
    text_append(s->lines[LINE_DDRAM], LINE_BYTES, " %-*s", width, bytes);
    text_append(s->lines[LINE_CHARACTER], LINE_BYTES, " %s%*s", text_of_character(unicode).text,
                width - terminal_width, "");
}

static void add_dots(strip *s, const font_image *image, rom_code code) {
    for (unsigned row = 0; row < FONT_HEIGHT; row++) {
        unsigned dots = font_image_row(image, code, row);
        text_append(s->lines[row], LINE_BYTES, " ");
        for (int bit = dots_across(code) - 1; bit >= 0; bit--)
            text_append(s->lines[row], LINE_BYTES, "%c", dots >> bit & 1 ? '#' : '.');
    }
    s->columns += 1 + dots_across(code);
}

static void print_strip(const strip *s, FILE *out) {
    static const char *const headings[LINES] = {[LINE_CODE] = "code", [LINE_DDRAM] = "DDRAM"};
    for (int line = 0; line < LINES; line++) {
        int length = (int)strlen(s->lines[line]);
        while (length > 0 && s->lines[line][length - 1] == ' ')
            length--;
        fprintf(out, "%-5s%.*s\n", headings[line] ? headings[line] : "", length, s->lines[line]);
    }
}

void show_text(const rom *which, const font_image *image, const char *text, FILE *out) {
    strip s = {0};
    while (*text) {
        uint32_t unicode = text_next_character(&text);
        rom_code code;
        if (!which->encode(unicode, &code))
            continue;
        if (s.columns + 1 + dots_across(code) > LINE_COLUMNS) {
            print_strip(&s, out);
            fputc('\n', out);
            s = (strip){0};
        }
        add_dots(&s, image, code);
        add_labels(&s, unicode, code);
    }
    print_strip(&s, out);
}
