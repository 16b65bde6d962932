/* Pictures as plain PBM, raw PBM, and PNG of several colour types. */
#include "fuzz/sample.h"
#include <png.h>

enum { WIDEST = 40, TALLEST = 12, MOST_PIXEL_BYTES = 4 };

typedef struct {
    unsigned width, height;
    bool lit[WIDEST * TALLEST];
} dots;

static void put_pbm(sample *s, const dots *d, bool packed) {
    static const char gaps[] = " |\n|\r\n|\t | # 1 0\n|# 7\n";
    put(s, "P%d%s", packed ? 4 : 1, either(s, gaps).text);
    put(s, "%u%s", d->width, either(s, gaps).text);
    put(s, "%u%s", d->height, either(s, packed ? " |\n" : gaps).text);
    phrase gap = either(s, "| |\n");
    for (unsigned i = 0, byte = 0; i < d->width * d->height; i++) {
        unsigned x = i % d->width;
        if (!packed) {
            put(s, "%d%s", d->lit[i], gap.text);
            continue;
        }
        byte = x % 8 ? byte : roll(s, 256); /* the bits beyond a row's end mean nothing */
        byte = (byte & ~(0x80U >> x % 8)) | (d->lit[i] ? 0x80U >> x % 8 : 0);
        if (x % 8 == 7 || x + 1 == d->width)
            fputc((int)byte, s->file_stream);
    }
}

static void put_png(sample *s, const dots *d) {
    static const unsigned formats[] = {PNG_FORMAT_GRAY, PNG_FORMAT_GA, PNG_FORMAT_RGB,
                                       PNG_FORMAT_RGBA, PNG_FORMAT_RGB_COLORMAP};
    static const uint8_t palette[] = {250, 240, 200, 10, 20, 90};
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = d->width,
                       .height = d->height,
                       .format = ONE_OF(s, formats),
                       .colormap_entries = 2};
    uint8_t pixels[WIDEST * TALLEST * MOST_PIXEL_BYTES], *next = pixels;
    bool alpha = image.format & PNG_FORMAT_FLAG_ALPHA;
    for (unsigned i = 0; i < d->width * d->height; i++) {
        if (image.format & PNG_FORMAT_FLAG_COLORMAP) {
            *next++ = d->lit[i];
            continue;
        }
        bool clear = alpha && !d->lit[i] && roll(s, 2);
        for (unsigned left = image.format & PNG_FORMAT_FLAG_COLOR ? 3 : 1; left; left--)
            *next++ = (uint8_t)(roll(s, 96) + (d->lit[i] || clear ? 0 : 160));
        if (alpha)
            *next++ = clear ? 0 : UINT8_MAX;
    }
    png_image_write_to_stdio(&image, s->file_stream, false, pixels, 0, palette);
}

void make_image(sample *s) {
    dots d = {.width = 1 + roll(s, WIDEST)};
    d.height = 1 + roll(s, TALLEST);
    mean(s, " 0 0 %u %u ", d.width, d.height);
    for (unsigned i = 0; i < d.width * d.height; i++) {
        d.lit[i] = roll(s, 2);
        mean(s, "%c", d.lit[i] ? '#' : '.');
    }
    unsigned form = roll(s, 4);
    if (form < 2)
        put_pbm(s, &d, form);
    else
        put_png(s, &d);
}
