/* The HD66730's two host interfaces: the 8-bit bus and the three-wire serial one. */
#include "internal.h"

enum {
    SYNC_ONES = 5,
    HEADER_RW_BIT = 0,
    HEADER_RS_BIT = 1,
    NIBBLE_BITS = 4,
    BYTE_BITS = 8,
    WRITE_BITS = 2 * BYTE_BITS, /* each nibble is followed by four zeros */
};

static const host_access no_access = {HD66730_NO_INSTRUCTION, 0};

static uint8_t read_register(const hd66730 *chip, const hd66730_inputs *pins, bool rs) {
    if (rs)
        return chip->rdr;
    return (uint8_t)(in_field(is_busy(chip, pins), STR_BF) | in_field(chip->scan.line, STR_NF) |
                     in_field(chip->scan.raster, STR_LF));
}

/* Table 3. A status read is no instruction. */
static host_access select_register(bool rs, bool rw, uint8_t data) {
    static const hd66730_operation by_rs_and_rw[2][2] = {
        {HD66730_INDEX_WRITE, HD66730_NO_INSTRUCTION},
        {HD66730_REGISTER_WRITE, HD66730_DATA_READ},
    };
    return (host_access){by_rs_and_rw[rs][rw], data};
}

static host_access bus_edge(hd66730 *chip, const hd66730_inputs *pins) {
    if (!pins->e)
        return select_register(chip->before.rs, chip->before.rw, chip->before.db);
    chip->output_register = read_register(chip, pins, pins->rs);
    return no_access;
}

static void enter(hd66730_serial *serial, hd66730_serial_state state) {
    serial->state = state;
    serial->bit = 0;
    serial->data = 0;
}

static void take_header_bit(hd66730_serial *serial, bool sid) {
    const unsigned bit = serial->bit++;

    if (bit == HEADER_RW_BIT)
        serial->rw = sid;
    else if (bit == HEADER_RS_BIT)
        serial->rs = sid;
    else
        enter(serial, serial->rw ? HD66730_SERIAL_READ : HD66730_SERIAL_WRITE);
}

static host_access take_data_bit(hd66730_serial *serial, bool sid) {
    const unsigned nibble = serial->bit / BYTE_BITS, place = serial->bit % BYTE_BITS;

    if (sid && place < NIBBLE_BITS)
        serial->data |= (uint8_t)(1U << (nibble * NIBBLE_BITS + place));
    if (++serial->bit < (serial->rw ? BYTE_BITS : WRITE_BITS))
        return no_access;

    const host_access access = select_register(serial->rs, serial->rw, serial->data);
    enter(serial, serial->state);
    return access;
}

static host_access sclk_rises(hd66730_serial *serial, bool sid) {
    if (serial->state == HD66730_SERIAL_HEADER) {
        take_header_bit(serial, sid);
        return no_access;
    }
    serial->ones = sid ? (uint8_t)(serial->ones + 1) : 0;
    if (serial->ones == SYNC_ONES) {
        serial->ones = 0;
        enter(serial, HD66730_SERIAL_HEADER);
        return no_access;
    }
    return serial->state == HD66730_SERIAL_IDLE ? no_access : take_data_bit(serial, sid);
}

static void sclk_falls(hd66730 *chip, const hd66730_inputs *pins) {
    hd66730_serial *serial = &chip->serial;

    serial->sod_on = serial->state == HD66730_SERIAL_READ;
    if (!serial->sod_on)
        return;
    if (serial->bit == 0)
        chip->output_register = read_register(chip, pins, serial->rs);
    else
        chip->output_register >>= 1;
}

static host_access serial_edge(hd66730 *chip, const hd66730_inputs *pins) {
    if (pins->e)
        return sclk_rises(&chip->serial, chip->before.rw);
    sclk_falls(chip, pins);
    return no_access;
}

host_access hd66730_host_step(hd66730 *chip, const hd66730_inputs *pins) {
    const bool serial_selected = !pins->im && !pins->rs;

    if (!serial_selected)
        chip->serial = (hd66730_serial){.state = HD66730_SERIAL_IDLE};
    if (pins->e == chip->before.e || !(pins->im || serial_selected))
        return no_access;

    const host_access access = pins->im ? bus_edge(chip, pins) : serial_edge(chip, pins);
    const bool index_in_reset = !pins->reset_n && access.operation == HD66730_INDEX_WRITE;
    return is_busy(chip, pins) && !index_in_reset ? no_access : access;
}
