#include "cli/progress.h"

#include "base/terminal.h"
#include <inttypes.h>
#include <stdarg.h>
#include <time.h>

#define ERASE_LINE "\r\033[K"
/* A line that wrapped could not be erased. */
#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"

enum { STEPS_BETWEEN_LOOKS = 1024, DRAWINGS_A_SECOND = 10 };

/* There is one terminal, so there is one line. It stands between the bench and its own calls. */
static struct {
    bench *bench;
    sim_observer observer;
    verdict_listener listener;
    char label[256];
    unsigned steps;
    int64_t drawn_in; /* the tenth of a second */
} line;

static void draw(sim_time time) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    int64_t tenth = now.tv_sec * DRAWINGS_A_SECOND + now.tv_nsec / (1000000000 / DRAWINGS_A_SECOND);
    if (tenth == line.drawn_in)
        return;
    line.drawn_in = tenth;
    fputs(ERASE_LINE WRAP_OFF, stderr);
    text_print(stderr, "%s: %s simulated", line.label, text_of_time(time).text);
    fputs(WRAP_ON, stderr);
}

static void on_sample(void *context, sim_time time, pins_in before, pins_in now) {
    if (line.steps++ % STEPS_BETWEEN_LOOKS == 0)
        draw(time);
    line.observer.sample(context, time, before, now);
}

static void on_failure(void *context, const char *text) {
    if (!line.bench->setup.quiet)
        fputs(ERASE_LINE, stderr);
    line.listener.failure(context, text);
}

void progress_begin(bench *b, const char *label, ...) {
    if (!terminal_takes_escapes(stdout) || !terminal_takes_escapes(stderr))
        return;
    va_list args;
    va_start(args, label);
    vsnprintf(line.label, sizeof line.label, label, args);
    va_end(args);
    for (char *c = line.label; *c; c++)
        if (*c == '\n')
            *c = ' ';
    line.bench = b;
    line.observer = b->sim.observer;
    line.listener = b->verdict.listener;
    line.steps = 0;
    line.drawn_in = -1;
    b->sim.observer.sample = on_sample;
    b->verdict.listener.failure = on_failure;
}

void progress_end(bench *b) {
    if (!line.bench)
        return;
    fputs(ERASE_LINE, stderr);
    b->sim.observer.sample = line.observer.sample;
    b->verdict.listener.failure = line.listener.failure;
    line.bench = NULL;
}

void progress_print_totals(uint64_t passed, uint64_t failed) {
    phrase totals;
    snprintf(totals.text, sizeof totals.text, "%" PRIu64 " passed, %" PRIu64 " failed", passed,
             failed);
    terminal_print(stdout, failed ? STYLE_RED : STYLE_GREEN, totals.text);
    putchar('\n');
}
