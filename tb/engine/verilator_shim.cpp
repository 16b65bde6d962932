// Gives one Verilated chip the C interface of rtl.h. Compiled once for each chip, named by CHIP.
extern "C" {
#include "coverage/record.h"
#include "engine/rtl.h"
}

#include <cstddef>
#include <cstring>
#include <verilated.h>

#define JOIN2(a, b) a##b
#define JOIN(a, b) JOIN2(a, b)
#define QUOTE2(a) #a
#define QUOTE(a) QUOTE2(a)
#define MODEL JOIN(V, CHIP)
#define STATE JOIN(MODEL, __Syms)
#include QUOTE(STATE.h)

namespace {

constexpr int power_on_clocks = 8;
// The synchronisers and the output register move for this long after an input changes.
constexpr uint64_t clocks_before_probe = 4;
constexpr uint32_t pin_bits = (IN_DB_RELEASED - 1);

// A context that fills every register and undefined value at random.
struct RandomContext : VerilatedContext {
    explicit RandomContext(uint64_t seed) {
        randReset(rtl_rand_reset(seed));
        randSeed(static_cast<int>(seed % 0x7FFFFFFE + 1)); // 0 would mean the time of day
    }
};

// The instrumented build has coverage counters at the end of the state. No logic reads them.
#ifdef COVERAGE
constexpr size_t design_bytes = offsetof(STATE, __Vcoverage);
constexpr size_t counter_bytes = sizeof(STATE::__Vcoverage);
static_assert(sizeof(STATE) - design_bytes - counter_bytes < alignof(STATE),
              "only padding follows");

void clear_counters(STATE &state) {
    std::memset(state.__Vcoverage, 0, counter_bytes);
}

void record_counters(const STATE &state) {
    coverage_record_rtl(QUOTE(CHIP), state.__Vcoverage, counter_bytes / sizeof(uint32_t));
}
#else
constexpr size_t design_bytes = sizeof(STATE);
void clear_counters(STATE &) {}
void record_counters(const STATE &) {}
#endif

class Shim {
  public:
    Shim(uint64_t seed, bool every_clock) : context_(seed), top_(&context_), every_(every_clock) {}
    ~Shim() {
        top_.final();
        record_counters(*top_.rootp->vlSymsp);
    }

    void power_on(pins_in in, rtl_outputs &out) {
        drive(in, 0);
        top_.rst_i = 1;
        for (int i = 0; i < power_on_clocks; i++) {
            clear_counters(*top_.rootp->vlSymsp); // the random start-up state covers nothing
            clock();
        }
        top_.rst_i = 0;
        read(out);
    }

    void drive(pins_in in, uint8_t font_data) {
        top_.in_i = in & pin_bits;
        top_.rst_i = (in & IN_RST) != 0;
        top_.font_data_i = font_data;
        settled_ = false;
        driven_at_ = evaluated_;
        probe_at_ = every_ ? UINT64_MAX : evaluated_ + clocks_before_probe;
    }

    uint64_t run(uint64_t clocks, rtl_outputs &out) {
        for (uint64_t passed = 1; passed <= clocks && !settled_; passed++) {
            if (evaluated_++ < probe_at_)
                clock();
            else
                probe();
            if (differs(out)) {
                read(out);
                return passed;
            }
        }
        return clocks;
    }

    uint64_t evaluated() const { return evaluated_; }

  private:
    void clock() {
        top_.clk = 0;
        top_.eval_step();
        top_.clk = 1;
        top_.eval_step();
    }

    // A clock that leaves every bit of the design as it was will do so again until an input
    // changes. RTL that keeps moving is probed less and less often, and never skipped.
    void probe() {
        const void *state = top_.rootp->vlSymsp;
        std::memcpy(before_, state, sizeof before_);
        clock();
        settled_ = std::memcmp(before_, state, sizeof before_) == 0;
        probe_at_ = evaluated_ + (evaluated_ - driven_at_) / 8;
    }

    uint64_t seg_word(size_t index) const {
        return static_cast<uint64_t>(top_.seg_o[2 * index + 1]) << 32 | top_.seg_o[2 * index];
    }

    bool differs(const rtl_outputs &out) const {
        const uint64_t *word = out.pins.word;
        return (seg_word(0) ^ word[OUT_SEG_LOW]) | (seg_word(1) ^ word[OUT_SEG_HIGH]) |
               (top_.com_o ^ word[OUT_COM]) | (top_.ctl_o ^ word[OUT_CTL]) |
               (top_.font_addr_o ^ out.font_address) |
               static_cast<uint64_t>(top_.font_read_o ^ out.font_read);
    }

    void read(rtl_outputs &out) const {
        out = {{{seg_word(0), seg_word(1), top_.com_o, top_.ctl_o}},
               top_.font_addr_o,
               top_.font_read_o != 0};
    }

    RandomContext context_;
    MODEL top_;
    const bool every_;
    bool settled_ = false;
    uint64_t evaluated_ = 0, driven_at_ = 0, probe_at_ = 0;
    unsigned char before_[design_bytes] = {};
};

} // namespace

extern "C" const rtl_def JOIN(rtl_, CHIP);
const rtl_def JOIN(rtl_, CHIP) = {
    [](uint64_t seed, bool every_clock, pins_in in, rtl_outputs *out) -> void * {
        auto *shim = new Shim(seed, every_clock);
        shim->power_on(in, *out);
        return shim;
    },
    [](void *rtl, pins_in in, uint8_t font_data) {
        static_cast<Shim *>(rtl)->drive(in, font_data);
    },
    [](void *rtl, uint64_t clocks, rtl_outputs *out) {
        return static_cast<Shim *>(rtl)->run(clocks, *out);
    },
    [](const void *rtl) { return static_cast<const Shim *>(rtl)->evaluated(); },
    [](void *rtl) { delete static_cast<Shim *>(rtl); },
};
