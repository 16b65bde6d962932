// With verilator_shim.cpp, makes a plug-in of a chip that was Verilated with all signals public.
extern "C" {
#include "engine/internals_plugin.h"
}

#include <cstring>
#include <verilated.h>
#include <verilated_syms.h>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a probe has its lowest byte first");

namespace {

// Values are read once a clock, so clk itself would seem to stand still.
bool is_shown(const VerilatedVar &signal) {
    return !signal.isParam() && signal.udims() == 0 && std::strcmp(signal.name(), "clk") != 0;
}

void list_probes(void (*take)(void *context, const rtl_probe *p), void *context) {
    constexpr char instance[] = "_dut.chip"; // the binding's name for the top module
    for (const auto &[path, scope] : *Verilated::threadContextp()->scopeNameMap()) {
        const char *top = std::strstr(path, instance);
        if (!top || !scope->varsp())
            continue;
        for (const auto &[name, signal] : *scope->varsp()) {
            const rtl_probe p = {top + std::strlen(instance), name,
                                 static_cast<unsigned>(signal.packed().elements()),
                                 static_cast<unsigned>(signal.packed().low()),
                                 static_cast<const uint8_t *>(signal.datap())};
            if (is_shown(signal))
                take(context, &p);
        }
    }
}

} // namespace

extern "C" const rtl_def RTL;
extern "C" const internals_plugin lcdcosim_internals;
const internals_plugin lcdcosim_internals = {&RTL, list_probes};
