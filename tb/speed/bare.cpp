// usage: bare SAMPLES FONT. The least that a Verilator bench can do: toggle the clock and feed the
// pins. It looks at the outputs once, at the end, to show that it ran the same stimulus.
extern "C" {
#include "speed/samples.h"
}

#include <Vhd66730.h>
#include <cstdio>
#include <vector>

namespace {

constexpr int power_on_clocks = 8, latency = 3;
constexpr size_t font_addresses = 1 << 19;

void clock(Vhd66730 &top, const std::vector<uint8_t> &font) {
    top.font_data_i = font[top.font_addr_o];
    top.clk = 0;
    top.eval_step();
    top.clk = 1;
    top.eval_step();
}

} // namespace

int main(int argc, char **argv) {
    FILE *samples = argc == 3 ? std::fopen(argv[1], "rb") : nullptr;
    FILE *image = samples ? std::fopen(argv[2], "rb") : nullptr;
    std::vector<uint8_t> font(font_addresses);
    sample last, next;
    if (!image || !std::fread(font.data(), 1, font.size(), image) ||
        !std::fread(&last, sizeof last, 1, samples)) {
        std::fputs("usage: bare SAMPLES FONT\n", stderr);
        return 2;
    }
    Vhd66730 top;
    top.in_i = static_cast<uint32_t>(last.in);
    top.rst_i = 1;
    for (int i = 0; i < power_on_clocks; i++)
        clock(top, font);
    top.rst_i = 0;
    uint64_t clocks = 0;
    for (; std::fread(&next, sizeof next, 1, samples); last = next) {
        for (; clocks + 1 < next.clock; clocks++)
            clock(top, font);
        top.in_i = static_cast<uint32_t>(next.in);
    }
    for (int i = 0; i < latency; i++)
        clock(top, font);
    std::printf("%llu clocks\n", static_cast<unsigned long long>(clocks));
    return top.com_o != last.model.word[OUT_COM] || top.ctl_o != last.model.word[OUT_CTL];
}
