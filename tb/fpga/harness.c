#include "fpga/harness.h"

#include "engine/bench.h"
#include "fpga/flash.h"
#include <string.h>

enum { FONT_BASE = 0x80000 };

/* Allowed for the way from the FPGA's clock to the flash, and from the flash to a flip-flop. */
#define ROUND_TRIP (20 * NANOSECOND)
#define LONGEST_POWER_ON MILLISECOND

typedef struct {
    bench *bench;
    chip chip; /* the bench's, with `wired_rtl` */
    void *rtl;
    rtl_outputs out;
    pins_in in;
    sim_time now; /* since the FPGA was configured */
    flash flash;
} harness;

/* A program has one bench at a time. */
static harness the_harness;

static void follow_pads(harness *h, uint32_t before, uint32_t now) {
    if (before & ~now & FLASH_SCK)
        flash_sample(&h->flash, h->now - ROUND_TRIP);
    if ((before ^ now) & FLASH_PINS)
        flash_drive(&h->flash, h->now, now & FLASH_PINS);
}

/* Runs until an output changes. A selected flash answers clock by clock. */
static uint64_t advance(harness *h, uint64_t clocks) {
    sim_time period = h->bench->sim.setup.clock_period;
    uint32_t before = h->out.font_address;
    if (!(before & FLASH_CS_N)) {
        design.rtl->drive(h->rtl, h->in, flash_output(&h->flash, h->now + period - ROUND_TRIP));
        clocks = 1;
    }
    clocks = design.rtl->run(h->rtl, clocks, &h->out);
    h->now += (sim_time)clocks * period;
    follow_pads(h, before, h->out.font_address);
    return clocks;
}

/* The bench's time begins when the design lets its chip out of reset. */
static void *open_rtl(uint64_t seed, bool every_clock, pins_in in, rtl_outputs *out) {
    harness *h = &the_harness;
    bench *b = h->bench;
    flash_init(&h->flash,
               (flash_contents){b->sim.setup.font->bytes, FONT_BASE, FONT_IMAGE_MAX_BYTES},
               &b->verdict);
    h->in = in;
    /* A failure saves the waves so far, which need a first moment. */
    b->sim.observer.output(b, 0, &b->sim.expected, &b->sim.expected);
    /* Looking for a change in a whole font takes longer than the clocks that it would skip. */
    h->rtl = design.rtl->open(seed, every_clock || design.rom, in, &h->out);
    follow_pads(h, FLASH_CS_N, h->out.font_address);
    while (!(h->out.font_address & PAD_READY) && h->now < LONGEST_POWER_ON)
        advance(h, 1);
    if (!(h->out.font_address & PAD_READY))
        verdict_fail(&b->verdict, "hang", "the run hangs\nthe power-on reset does not end");
    *out = (rtl_outputs){.pins = h->out.pins};
    return h;
}

static void drive_rtl(void *context, pins_in in, uint8_t font_data) {
    harness *h = context;
    (void)font_data;
    h->in = in;
    design.rtl->drive(h->rtl, in, true);
}

static uint64_t run_rtl(void *context, uint64_t clocks, rtl_outputs *out) {
    harness *h = context;
    uint64_t passed = 0;
    do
        passed += advance(h, clocks - passed);
    while (passed < clocks && out_equal(&h->out.pins, &out->pins) && bench_running(h->bench));
    out->pins = h->out.pins;
    return passed;
}

static uint64_t evaluated_clocks(const void *context) {
    const harness *h = context;
    uint64_t power_on = (uint64_t)(h->now / h->bench->sim.setup.clock_period) - h->bench->sim.clock;
    uint64_t all = design.rtl->evaluated(h->rtl);
    return all > power_on ? all - power_on : 0;
}

static void close_rtl(void *context) {
    const harness *h = context;
    design.rtl->close(h->rtl);
}

static const rtl_def wired_rtl = {open_rtl, drive_rtl, run_rtl, evaluated_clocks, close_rtl};

static bool holds_font(const font_image *font, error *err) {
    static font_image held;
    if (!font_image_load_builtin(&held, rom_find(design.rom), err))
        return false;
    return memcmp(held.bytes, font->bytes, sizeof held.bytes) == 0 ||
           fail(err, "this design's block RAM holds the %s ROM, and no other", design.rom);
}

static bool fits(const sim_setup *setup, error *err) {
    if (strcmp(setup->chip->name, design.chip) != 0)
        return fail(err, "this design holds the %s, not the %s", design.chip, setup->chip->name);
    if (setup->engine != ENGINE_VERILATOR)
        return fail(err, "this design runs on the verilator engine only");
    return !design.rom || holds_font(setup->font, err);
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap gives these names
void __real_sim_open(sim *s, const sim_setup *setup, sim_observer observer, pins_in pins);
bench *__real_bench_open(const bench_setup *setup, error *err);
void __real_bench_conclude(bench *b);

void __wrap_sim_open(sim *s, const sim_setup *setup, sim_observer observer, pins_in pins) {
    harness *h = &the_harness;
    *h = (harness){.bench = observer.context, .chip = *setup->chip};
    h->chip.rtl = &wired_rtl;
    sim_setup wired = *setup;
    wired.chip = &h->chip;
    __real_sim_open(s, &wired, observer, pins);
}

bench *__wrap_bench_open(const bench_setup *setup, error *err) {
    if (!fits(&setup->sim, err)) {
        error_prefix(err, "%s: ", setup->name);
        return NULL;
    }
    return __real_bench_open(setup, err);
}

void __wrap_bench_conclude(bench *b) {
    const harness *h = &the_harness;
    if (!design.rom)
        printf("flash: %s reads\n", text_of_count(h->flash.reads).text);
    __real_bench_conclude(b);
}
// NOLINTEND(bugprone-reserved-identifier)
