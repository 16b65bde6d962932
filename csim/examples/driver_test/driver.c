#include "driver.h"

enum {
    CLEAR = 0x01,
    ENTRY_INCREMENT = 0x06,
    DISPLAY_ON = 0x0C,
    FUNCTION_4_BITS_2_LINES = 0x28,
    FUNCTION_8_BITS = 0x30,
    DDRAM_ADDRESS = 0x80,
    LINE_ADDRESSES = 0x40,
};

static void send_upper_nibble(bool rs, uint8_t byte) {
    const bool e_levels[] = {false, true, false};

    for (unsigned i = 0; i < sizeof e_levels / sizeof e_levels[0]; i++) {
        board_set_pins(rs, e_levels[i], byte >> 4);
        board_delay_us(1);
    }
}

static void send(bool rs, uint8_t byte, unsigned wait_us) {
    send_upper_nibble(rs, byte);
    send_upper_nibble(rs, (uint8_t)(byte << 4));
    board_delay_us(wait_us);
}

/* Three 8-bit function sets bring the chip to a known nibble phase from any state. */
void display_start(const display *lcd) {
    board_delay_us(40000);
    for (int i = 0; i < 3; i++) {
        send_upper_nibble(false, FUNCTION_8_BITS);
        board_delay_us(5000);
    }
    send_upper_nibble(false, FUNCTION_4_BITS_2_LINES);
    board_delay_us(lcd->instruction_us);

    send(false, FUNCTION_4_BITS_2_LINES, lcd->instruction_us);
    send(false, ENTRY_INCREMENT, lcd->instruction_us);
    send(false, DISPLAY_ON, lcd->instruction_us);
    send(false, CLEAR, lcd->clear_us);
}

void display_print(const display *lcd, unsigned line, const char *text) {
    send(false, (uint8_t)(DDRAM_ADDRESS | line * LINE_ADDRESSES), lcd->instruction_us);
    for (; *text; text++)
        send(true, (uint8_t)*text, lcd->instruction_us);
}
