/* The HD66732's key scan: four strobes, eight inputs and an interrupt (Table 30, Figure 26). */
#include "internal.h"

enum { SHORTEST_STROBE = 16, KST_ALL = 0x0F, KST0 = 0x01, NO_KEY = 0xFF };

static bool is_stopped(const hd66732 *chip) {
    return (chip->r[R5] & R5_STB) || (chip->r[R6] & R6_KSB) || !chip->oscillator_on;
}

static bool has_latched_a_key(const hd66732_keys *keys) {
    unsigned pressed = 0;

    for (int strobe = 0; strobe < HD66732_KEY_STROBES; strobe++)
        pressed |= keys->scan[strobe];
    return pressed;
}

void hd66732_scan_keys(hd66732 *chip, const hd66732_inputs *pins) {
    hd66732_keys *keys = &chip->keys;

    if (!is_serial(pins) || is_stopped(chip)) {
        keys->count = 0;
        keys->strobe = 0;
        return;
    }
    if (!pins->osc1 || chip->before.osc1)
        return;
    if (++keys->count < SHORTEST_STROBE << field(chip->r[R6], R6_KF))
        return;
    keys->count = 0;
    keys->scan[keys->strobe] = (uint8_t)~pins->db;
    keys->strobe = (uint8_t)((keys->strobe + 1) % HD66732_KEY_STROBES);
}

void hd66732_drive_key_pins(hd66732 *chip, const hd66732_inputs *pins) {
    unsigned low_strobes = 0;
    bool sees_a_key = false;

    if (is_serial(pins) && is_stopped(chip)) {
        low_strobes = pins->rs ? KST_ALL : KST0;
        sees_a_key = pins->db != NO_KEY;
    } else if (is_serial(pins)) {
        low_strobes = (unsigned)KST0 << chip->keys.strobe;
        sees_a_key = has_latched_a_key(&chip->keys);
    }
    chip->out.kst = (uint8_t)(KST_ALL & ~low_strobes);
    chip->out.irq_n = !(sees_a_key && (chip->r[R6] & R6_IRE));
}
