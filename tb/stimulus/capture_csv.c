/* Tables of samples, as Saleae Logic 1 and 2, sigrok and spreadsheets write them. */
#include "base/system.h"
#include "stimulus/capture_format.h"
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

enum { MOST_COLUMNS = 1024, MOST_TITLE_LINES = 100, PACKED_CHANNELS = 16 };
#define NO_COLUMN SIZE_MAX

typedef struct {
    char *cell[MOST_COLUMNS];
    size_t count; /* without empty cells at the end */
} row;

typedef struct {
    char separator;
    char heading_text[CAPTURE_LONGEST_TEXT], listed_text[CAPTURE_LONGEST_TEXT];
    row heading, listed, values; /* listed: the channels in sigrok's comment */
    size_t columns, time_column, packed_column;
    int packed_base;
    long double tick, origin; /* picoseconds in the time column's unit; its value at time 0 */
    time_t first_second;
    uint64_t rows;
} csv;

static char *trim(char *text) {
    static const char no_break[] = "\u00A0";
    size_t wide = strlen(no_break);
    while (*text == ' ' || *text == '\t' || strncmp(text, no_break, wide) == 0)
        text += *text == *no_break ? wide : 1;
    for (char *end = text + strlen(text); end > text; *end = '\0') {
        if (end[-1] == ' ' || end[-1] == '\t')
            end--;
        else if ((size_t)(end - text) >= wide && strcmp(end - wide, no_break) == 0)
            end -= wide;
        else
            break;
    }
    return text;
}

/* In place. Cells beyond MOST_COLUMNS are dropped. */
static void split(char *text, char separator, row *r) {
    r->count = 0;
    for (size_t i = 0; text && i < MOST_COLUMNS; i++) {
        text += strspn(text, " ");
        char *start = text, *out = text;
        for (bool quoted = false; *text && (quoted || *text != separator); text++) {
            if (*text != '"')
                *out++ = *text;
            else if (quoted && text[1] == '"')
                *out++ = *text++;
            else
                quoted = !quoted;
        }
        text = *text ? text + 1 : NULL;
        *out = '\0';
        r->cell[i] = trim(start);
        if (*r->cell[i])
            r->count = i + 1;
    }
}

static void take_comment(capture *c) {
    static const char *const rates[] = {"samplerate", "sample rate"};
    csv *t = c->state;
    const char *names = strstr(c->word, "Channels (") ? strstr(c->word, "):") : NULL;
    if (names)
        split(strncpy(t->listed_text, names + 2, sizeof t->listed_text - 1), ',', &t->listed);
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const char *found = strcasestr(c->word, rates[i]);
        if (found)
            capture_state_rate(c, found + strlen(rates[i]));
    }
}

/* Puts the next line that is neither empty nor a comment in c->word. */
static capture_result next_line(capture *c, error *err) {
    const csv *t = c->state;
    while (capture_text_peek(&c->text) != EOF) {
        size_t length = 0;
        int next;
        c->line = c->text.line;
        while ((next = capture_text_take(&c->text)) != EOF && next != '\n') {
            if (length + 1 == sizeof c->word) {
                error_set(err, "this line is longer than %zu bytes", length);
                return CAPTURE_BAD;
            }
            c->word[length++] = (char)next;
        }
        c->word[length] = '\0';
        c->at_end = next == EOF;
        char first = c->word[strspn(c->word, " \"")];
        bool comment = first == ';' || first == '#';
        if (comment && !t->columns)
            take_comment(c);
        /* sigrok-cli prints analogue values between the rows: "A0: 1.5 V DC". */
        bool aside = t->listed.count && !strpbrk(c->word, ",;\t") && strstr(c->word, ": ");
        if (!comment && !aside && c->word[strspn(c->word, " \t,;\"")])
            return CAPTURE_SAMPLE;
    }
    return CAPTURE_END;
}

/* Takes a decimal comma too. */
static bool parse_number(const char *text, long double *value) {
    phrase copy;
    size_t length = strspn(text, "0123456789+-.,eE");
    if (!length || text[length] || length >= sizeof copy.text)
        return false;
    char *comma = strchr(memcpy(copy.text, text, length + 1), ','), *end;
    if (comma)
        *comma = '.';
    *value = strtold(copy.text, &end);
    return !*end;
}

/* Logic 2 can write "2024-05-01T12:00:00.000001250+00:00". */
static bool parse_date(const char *text, time_t *second, long double *fraction) {
    struct tm date = {0};
    const char *rest = strptime(text, "%Y-%m-%d", &date);
    rest = rest && *rest ? strptime(rest + 1, "%H:%M:%S", &date) : NULL;
    if (!rest)
        return false;
    *second = timegm(&date);
    *fraction = *rest == '.' ? strtold(rest, NULL) : 0;
    return true;
}

static char separator_of(const char *line) {
    for (const char *candidate = "\t;|,"; *candidate; candidate++)
        if (strchr(line, *candidate))
            return *candidate;
    return ' ';
}

static bool is_row_of_values(const csv *t) {
    long double number;
    time_t second;
    const row *r = &t->values;
    bool names = r->count == t->listed.count && r->count > 2;
    for (size_t i = 0; names && i < r->count; i++)
        names = strcmp(r->cell[i], t->listed.cell[i]) == 0;
    return !names && r->count > 1 &&
           (parse_number(r->cell[0], &number) || parse_date(r->cell[0], &second, &number));
}

/* Leaves the first row in t->values, and the line above it as the heading. */
static bool find_first_row(capture *c, error *err) {
    csv *t = c->state;
    for (unsigned titles = 0; titles < MOST_TITLE_LINES; titles++) {
        capture_result result = next_line(c, err);
        if (result == CAPTURE_BAD)
            return false;
        if (result == CAPTURE_END)
            break;
        char *line = format_text("%s", c->word);
        t->separator = separator_of(line);
        split(c->word, t->separator, &t->values);
        bool found = is_row_of_values(t);
        if (!found)
            snprintf(t->heading_text, sizeof t->heading_text, "%s", line);
        free(line);
        if (found) {
            split(t->heading_text, t->separator, &t->heading);
            return true;
        }
    }
    c->at_end = false;
    return fail(err, "no row of samples up to here: the file is cut short, or is not VCD or CSV");
}

typedef enum { NOT_TIME, TIME_IN_UNIT, TIME_IN_SAMPLES, TIME_UNMARKED } time_kind;

static time_kind time_heading(const char *heading, long double *tick) {
    static const struct {
        const char *name;
        sim_time size;
    } units[] = {{"seconds", SECOND},
                 {"milliseconds", MILLISECOND},
                 {"microseconds", MICROSECOND},
                 {"nanoseconds", NANOSECOND},
                 {"picoseconds", 1},
                 {"ps", 1},
                 {"sec", SECOND}};
    static const char *const stems[] = {"timestamp", "time", "samples", "sample", "t", ""};
    static const char marks[] = " _/[]()";
    for (size_t i = 0; i < COUNT_OF(stems); i++) {
        size_t length = strlen(stems[i]);
        if (strncasecmp(heading, stems[i], length) != 0 ||
            (length && isalnum((uint8_t)heading[length])))
            continue;
        if (*stems[i] == 's')
            return TIME_IN_SAMPLES;
        const char *rest = heading + length + strspn(heading + length, marks);
        phrase unit;
        snprintf(unit.text, sizeof unit.text, "%.*s", (int)strcspn(rest, marks), rest);
        *tick = length ? (long double)time_unit(unit.text) : 0;
        for (size_t j = 0; j < COUNT_OF(units); j++)
            if (text_equal_any_case(unit.text, units[j].name))
                *tick = (long double)units[j].size;
        if (*tick > 0 || (length && !*rest))
            return *tick > 0 ? TIME_IN_UNIT : TIME_UNMARKED;
    }
    return NOT_TIME;
}

/* libsigrok 0.5 adds up a period that it has cut to whole units, and begins with one period. */
static void undo_sigrok_rounding(capture *c, long double first) {
    csv *t = c->state;
    long double period = (long double)SECOND / c->rate;
    if (first > 0 && first == floorl(period / t->tick)) {
        t->tick = period / first;
        t->origin = first;
    }
}

static bool find_time_column(capture *c, error *err) {
    enum { SECONDS_OF_A_CLOCK_TIME = 1000000 };
    csv *t = c->state;
    time_kind kind = NOT_TIME;
    t->time_column = NO_COLUMN;
    for (size_t i = 0; i < t->heading.count; i++) {
        long double tick = 0;
        time_kind found = time_heading(t->heading.cell[i], &tick);
        if (found != NOT_TIME && kind != NOT_TIME && found == kind)
            return fail(err, "there are several time columns; export the digital channels alone");
        if (found != NOT_TIME && (kind == NOT_TIME || kind == TIME_IN_SAMPLES)) {
            kind = found;
            t->time_column = i;
            t->tick = tick;
        }
    }
    if (!t->heading.count && t->listed.count && t->columns == t->listed.count + 1) {
        kind = TIME_UNMARKED;
        t->time_column = 0;
    }
    bool counted = kind == NOT_TIME || kind == TIME_IN_SAMPLES;
    bool of_sigrok = t->listed.count && c->rate > 0;
    if (counted && c->rate == 0)
        return fail(err, "there is neither a time column nor a sample rate; give --rate");
    if (kind != TIME_IN_UNIT)
        t->tick = counted ? (long double)SECOND / c->rate : (long double)SECOND;
    while (kind == TIME_UNMARKED && of_sigrok && t->tick * c->rate > (long double)SECOND)
        t->tick /= 1000;
    long double first;
    if (counted || t->time_column >= t->values.count ||
        !parse_number(t->values.cell[t->time_column], &first))
        return true;
    if (of_sigrok)
        undo_sigrok_rounding(c, first);
    if (first * t->tick > (long double)SECOND * SECONDS_OF_A_CLOCK_TIME)
        t->origin = first;
    return true;
}

/* Logic 1 can pack all channels into one number. */
static int packed_base(const char *heading) {
    return text_equal_any_case(heading, "Data[Hex]")   ? 16
           : text_equal_any_case(heading, "Data[Dec]") ? 10
           : text_equal_any_case(heading, "Data[Bin]") ? 2
                                                       : 0;
}

static bool add_channels(capture *c, error *err) {
    csv *t = c->state;
    bool good = true;
    t->packed_column = NO_COLUMN;
    for (size_t i = 0, number = 0; good && i < t->columns; i++) {
        if (i == t->time_column)
            continue;
        const char *name = i < t->heading.count ? t->heading.cell[i] : "";
        capture_channel channel = {.width = 1, .signal = i};
        if (packed_base(name) && t->packed_column == NO_COLUMN) {
            t->packed_column = i;
            t->packed_base = packed_base(name);
            for (; good && channel.bit < PACKED_CHANNELS; channel.bit++) {
                channel.name = format_text("Channel %u", channel.bit);
                good = capture_add_channel(c, channel, err);
            }
            continue;
        }
        if (!*name || text_equal_any_case(name, "logic"))
            name = number < t->listed.count ? t->listed.cell[number] : "";
        channel.name = *name ? format_text("%s", name) : format_text("Channel %zu", number);
        good = capture_add_channel(c, channel, err);
        number++;
    }
    return good;
}

static bool read_header(capture *c, error *err) {
    csv *t = c->state;
    if (!find_first_row(c, err))
        return false;
    if (t->heading.count < 2) /* a title */
        t->heading.count = 0;
    t->columns = t->heading.count ? t->heading.count : t->values.count;
    return find_time_column(c, err) && add_channels(c, err);
}

/* 0 if the text is no level. */
static char level_of(const char *text) {
    static const char *const words[] = {"l", "h", "low", "high", "false", "true"};
    if (*text && !text[1] && strchr("01xXzZ", *text))
        return *text;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (text_equal_any_case(text, words[i]))
            return i % 2 ? '1' : '0';
    long double number;
    if (!parse_number(text, &number) || (number != 0 && number != 1))
        return 0;
    return number == 1 ? '1' : '0';
}

static char packed_level(const char *text, int base, unsigned bit) {
    char *end;
    unsigned long long number =
        strtoull(text + (base == 2 && !strncmp(text, "0b", 2) ? 2 : 0), &end, base);
    if (end == text || *end)
        return 0;
    return number >> bit & 1 ? '1' : '0';
}

static bool apply_row(capture *c, error *err) {
    const csv *t = c->state;
    for (uint32_t rest = c->tapped; rest; rest &= rest - 1) {
        unsigned slot = (unsigned)__builtin_ctz(rest);
        size_t column = c->taps[slot].signal;
        const char *text = t->values.cell[column];
        char level = column == t->packed_column
                         ? packed_level(text, t->packed_base, c->taps[slot].bit)
                         : level_of(text);
        if (!level)
            return fail(err, "'%.80s' in column %zu is not a logic level", text, column + 1);
        capture_set(c, slot, level);
    }
    return true;
}

static bool time_of_row(csv *t, long double *picoseconds, error *err) {
    if (t->values.count != t->columns)
        return fail(err, "this row has %zu columns, not %zu", t->values.count, t->columns);
    long double number = (long double)t->rows;
    time_t second;
    const char *text = t->time_column == NO_COLUMN ? NULL : t->values.cell[t->time_column];
    if (!text || parse_number(text, &number)) {
        *picoseconds = (number - t->origin) * t->tick;
    } else if (parse_date(text, &second, &number)) {
        t->first_second = t->rows ? t->first_second : second;
        *picoseconds = ((long double)(second - t->first_second) + number) * SECOND;
    } else {
        return fail(err, "'%.80s' is not a time", text);
    }
    t->rows++;
    return true;
}

static capture_result read_time(capture *c, long double *picoseconds, error *err) {
    csv *t = c->state;
    if (t->rows) {
        capture_result result = apply_row(c, err) ? next_line(c, err) : CAPTURE_BAD;
        if (result != CAPTURE_SAMPLE)
            return result;
        split(c->word, t->separator, &t->values);
    }
    return time_of_row(t, picoseconds, err) ? CAPTURE_SAMPLE : CAPTURE_BAD;
}

static void release(capture *c) {
    (void)c;
}

const capture_format capture_csv = {sizeof(csv), read_header, read_time, release};
