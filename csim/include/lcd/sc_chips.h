/* The C models behind one C++ interface, for <lcd/sc_pins.h> and <lcd/sc_tlm.h>.
 *
 * Each is made from a font image, which the caller keeps for as long as the chip runs. A program
 * links only the families that it uses. */
#ifndef LCD_SC_CHIPS_H
#define LCD_SC_CHIPS_H

#include <lcd/hd44780.h>
#include <lcd/hd66730.h>
#include <lcd/hd66732.h>

namespace lcd {

struct hd44780_chip {
    using state = hd44780;
    using inputs = hd44780_inputs;
    using outputs = hd44780_outputs;
    static constexpr bool inputs::*reset_pin = &inputs::vcc;

    explicit hd44780_chip(const uint8_t *font, hd44780_variant variant = HD44780_VARIANT_HD44780) {
        hd44780_init(&model, variant, font);
    }

    const outputs &step(inputs pins) {
        hd44780_step(&model, pins);
        return model.out;
    }

    static void choose_8_bit_bus(inputs &) {} /* it has no straps */

    state model;
};

struct hd66730_chip {
    using state = hd66730;
    using inputs = hd66730_inputs;
    using outputs = hd66730_outputs;
    static constexpr bool inputs::*reset_pin = &inputs::reset_n;

    explicit hd66730_chip(const uint8_t *font, hd66730_variant which = HD66730_VARIANT_HD66730)
        : variant(which) {
        hd66730_init(&model, variant, font);
    }

    const outputs &step(inputs pins) {
        hd66730_step(&model, pins);
        return model.out;
    }

    static void choose_8_bit_bus(inputs &pins) { pins.im = true; }

    hd66730_variant variant;
    state model;
};

struct hd66732_chip {
    using state = hd66732;
    using inputs = hd66732_inputs;
    using outputs = hd66732_outputs;
    static constexpr bool inputs::*reset_pin = &inputs::reset_n;

    explicit hd66732_chip(const uint8_t *font) { hd66732_init(&model, font); }

    const outputs &step(inputs pins) {
        hd66732_step(&model, pins);
        return model.out;
    }

    static void choose_8_bit_bus(inputs &pins) { pins.im = HD66732_IM_68_TYPE; }

    state model;
};

} // namespace lcd

#endif
