/* How the HD44780's address counter names the bytes of DDRAM and CGRAM. */
#include "internal.h"

enum { AC_A6 = 0x40, AC_A5_0 = 0x3F, DDRAM_ADDRESSES = 0x80 };

/* By N: where each line ends, and the address that follows. One line has only the first. */
static const struct {
    uint8_t last, next;
} wraps[2][2] = {
    {{0x4F, 0x00}},
    {{0x27, 0x40}, {0x67, 0x00}},
};

static uint8_t next_ddram_address(const hd44780_registers *r, bool up) {
    for (unsigned line = 0; line <= r->n; line++) {
        if (up && r->ac == wraps[r->n][line].last)
            return wraps[r->n][line].next;
        if (!up && r->ac == wraps[r->n][line].next)
            return wraps[r->n][line].last;
    }
    return step_modulo(r->ac, up, DDRAM_ADDRESSES);
}

unsigned hd44780_cursor_cell(const hd44780 *chip) {
    const unsigned ac = chip->r.ac;

    return chip->r.n && (ac & AC_A6) ? LINE_CELLS + (ac & AC_A5_0) : ac;
}

uint8_t hd44780_read_ram(const hd44780 *chip) {
    const unsigned cell = hd44780_cursor_cell(chip);

    if (chip->r.cgram_selected)
        return chip->cgram[chip->r.ac];
    return cell < HD44780_DDRAM_BYTES ? chip->ddram[cell] : 0;
}

void hd44780_write_ram(hd44780 *chip, uint8_t data) {
    const unsigned cell = hd44780_cursor_cell(chip);

    if (chip->r.cgram_selected)
        chip->cgram[chip->r.ac] = data;
    else if (cell < HD44780_DDRAM_BYTES)
        chip->ddram[cell] = data;
}

void hd44780_step_ac(hd44780 *chip, bool up) {
    hd44780_registers *r = &chip->r;

    r->ac =
        r->cgram_selected ? step_modulo(r->ac, up, HD44780_CGRAM_BYTES) : next_ddram_address(r, up);
}
