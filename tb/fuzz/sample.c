#include "fuzz/sample.h"

#include "base/random.h"
#include "base/system.h"
#include <assert.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void sample_make(sample *s, maker *make, uint64_t seed, bool faulty) {
    *s = (sample){.dice = random_mix(seed), .faulty = faulty, .line = 1};
    s->file_stream = open_memstream(&s->file.bytes, &s->file.size);
    s->meaning_stream = open_memstream(&s->meaning.bytes, &s->meaning.size);
    make(s);
    fclose(s->file_stream);
    fclose(s->meaning_stream);
}

void sample_free(sample *s) {
    free(s->file.bytes);
    free(s->meaning.bytes);
}

unsigned roll(sample *s, size_t count) {
    assert(count > 0);
    return (unsigned)(random_next(&s->dice) % count);
}

phrase either(sample *s, const char *parts) {
    size_t count = 1;
    for (const char *c = parts; *c; c++)
        count += *c == '|';
    for (unsigned skipped = roll(s, count); skipped; skipped--)
        parts += strcspn(parts, "|") + 1;
    phrase part;
    snprintf(part.text, sizeof part.text, "%.*s", (int)strcspn(parts, "|"), parts);
    return part;
}

void put(sample *s, const char *format, ...) {
    char text[1024];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    fputs(text, s->file_stream);
    for (const char *c = text; *c; c++)
        s->line += *c == '\n';
}

void mean(sample *s, const char *format, ...) {
    va_list args;
    va_start(args, format);
    vfprintf(s->meaning_stream, format, args);
    va_end(args);
}

blob take_back(sample *s) {
    fclose(s->file_stream);
    blob taken = s->file;
    s->file_stream = open_memstream(&s->file.bytes, &s->file.size);
    return taken;
}

void save_text(sample *s, const char *legacy) {
    phrase ending = either(s, "\n|\r\n|\r");
    phrase form = either(s, "UTF-8|UTF-8|UTF-8|UTF-8|UTF-16LE|UTF-16BE|UTF-32LE|UTF-32BE");
    blob text = take_back(s);
    if (!legacy && roll(s, 2))
        put(s, "\uFEFF");
    for (size_t i = 0; i < text.size; i++)
        fputs(text.bytes[i] == '\n' ? ending.text : (char[]){text.bytes[i], '\0'}, s->file_stream);
    free(text.bytes);

    text = take_back(s);
    size_t room = 4 * text.size;
    char *saved = allocate(room), *from = text.bytes, *to = saved;
    iconv_t converter = iconv_open(legacy ? legacy : form.text, "UTF-8");
    iconv(converter, &from, &text.size, &to, &room);
    iconv_close(converter);
    assert(text.size == 0);
    fwrite(saved, 1, (size_t)(to - saved), s->file_stream);
    free(saved);
    free(text.bytes);
    s->in_doubt = legacy != NULL;
}
