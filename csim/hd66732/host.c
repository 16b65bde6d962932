/* The HD66732's host interfaces: 68-type and 80-type buses of 8 or 4 bits, and the serial one. */
#include "internal.h"

enum {
    NIBBLE_BITS = 4,
    SYNC_NIBBLES = 4, /* Figure 32 */
    DB7_0 = 0xFF,
    DB7_4 = 0xF0,
    FIRST_SERIAL_BIT = 0x80,
};

/* The start byte: 0 1 1 1 0 ID RS RW */
enum { START_DEVICE = 0xF8, START_ID = 0x04, START_RS = 0x02, START_RW = 0x01 };
enum { DEVICE_CODE = 0x70 };

typedef enum { NO_STROBE, WRITE_STROBE, READ_STROBE } strobe;

static const host_access no_access = {NO_ACCESS, 0};

/* Table 3. A status or key read has no effect. */
static host_access select_register(bool rs, bool is_read, uint8_t data) {
    static const host_operation by_rs_and_direction[2][2] = {
        {INDEX_WRITE, NO_ACCESS},
        {REGISTER_WRITE, DATA_READ},
    };
    return (host_access){by_rs_and_direction[rs][is_read], data};
}

static uint8_t status(const hd66732 *chip, const hd66732_inputs *pins) {
    return (uint8_t)(in_field(is_busy(chip, pins), STATUS_BF) |
                     in_field(chip->scan.line, STATUS_NF) | in_field(chip->scan.raster, STATUS_LF));
}

static strobe active_strobe(const hd66732_inputs *pins) {
    const unsigned interface = pins->im & IM_INTERFACE;

    if (pins->cs_n)
        return NO_STROBE;
    if (interface == HD66732_IM_68_TYPE && pins->e)
        return pins->rw ? READ_STROBE : WRITE_STROBE;
    if (interface == HD66732_IM_80_TYPE && !(pins->e && pins->rw))
        return pins->e ? READ_STROBE : WRITE_STROBE;
    return NO_STROBE;
}

static void begin_strobe(hd66732 *chip, const hd66732_inputs *pins) {
    if (chip->nibbles.is_lower)
        chip->out.db = (uint8_t)(chip->out.db << NIBBLE_BITS);
    else
        chip->out.db = pins->rs ? chip->rdr : status(chip, pins);
}

static host_access take_nibble(hd66732_nibbles *nibbles, bool rs, bool is_read, uint8_t db) {
    const uint8_t nibble = db & DB7_4;
    host_access access = no_access;

    if (nibbles->is_lower)
        access = select_register(rs, is_read, nibbles->upper | nibble >> NIBBLE_BITS);
    else
        nibbles->upper = nibble;
    nibbles->is_lower = !nibbles->is_lower;

    if (rs || is_read || nibble != 0)
        nibbles->zeros = 0;
    else if (++nibbles->zeros == SYNC_NIBBLES)
        *nibbles = (hd66732_nibbles){0};
    return access;
}

static host_access bus_step(hd66732 *chip, const hd66732_inputs *pins, strobe now) {
    const hd66732_inputs *before = &chip->before;
    const strobe was = active_strobe(before);

    if (was == NO_STROBE && now != NO_STROBE)
        begin_strobe(chip, pins);
    if (was == NO_STROBE || now != NO_STROBE)
        return no_access;
    if (pins->im & HD66732_IM_4_BITS)
        return take_nibble(&chip->nibbles, before->rs, was == READ_STROBE, before->db);
    return select_register(before->rs, was == READ_STROBE, before->db);
}

static void take_start_byte(hd66732_serial *serial, unsigned id) {
    serial->rs = serial->data & START_RS;
    if ((serial->data & START_DEVICE) != DEVICE_CODE || field(serial->data, START_ID) != id)
        serial->state = HD66732_SERIAL_DEAF;
    else
        serial->state = serial->data & START_RW ? HD66732_SERIAL_READ : HD66732_SERIAL_WRITE;
}

static host_access scl_rises(hd66732 *chip, bool sda, unsigned id) {
    hd66732_serial *serial = &chip->serial;

    serial->data = (uint8_t)(serial->data << 1 | sda);
    if (++serial->bit < BYTE_BITS)
        return no_access;
    serial->bit = 0;

    switch (serial->state) {
    case HD66732_SERIAL_START:
        take_start_byte(serial, id);
        break;
    case HD66732_SERIAL_WRITE:
        return select_register(serial->rs, false, serial->data);
    case HD66732_SERIAL_READ:
        if (serial->has_sent)
            return select_register(serial->rs, true, 0);
        serial->has_sent = true;
        if (serial->rs)
            chip->fetched = false; /* Figure 24: the second byte is a dummy too */
        break;
    case HD66732_SERIAL_DEAF:
        break;
    }
    return no_access;
}

static void scl_falls(hd66732 *chip) {
    hd66732_serial *serial = &chip->serial;

    if (serial->state != HD66732_SERIAL_READ)
        return;
    serial->sda_on = true;
    if (serial->bit > 0) {
        chip->out.db = (uint8_t)(chip->out.db << 1);
    } else if (serial->rs) {
        chip->out.db = chip->rdr;
    } else {
        chip->out.db = chip->keys.scan[serial->next_scan];
        serial->next_scan = (uint8_t)((serial->next_scan + 1) % HD66732_KEY_STROBES);
    }
}

static host_access serial_step(hd66732 *chip, const hd66732_inputs *pins) {
    if (pins->cs_n)
        chip->serial = (hd66732_serial){.state = HD66732_SERIAL_START};
    else if (pins->e && !chip->before.e)
        return scl_rises(chip, chip->before.rw, pins->im & HD66732_IM_ID);
    else if (!pins->e && chip->before.e)
        scl_falls(chip);
    return no_access;
}

host_access hd66732_host_step(hd66732 *chip, const hd66732_inputs *pins) {
    const strobe now = active_strobe(pins);
    const uint8_t bus_pins = pins->im & HD66732_IM_4_BITS ? DB7_4 : DB7_0;
    host_access access = no_access;

    if (pins->im != chip->before.im) {
        chip->serial = (hd66732_serial){.state = HD66732_SERIAL_START};
        chip->nibbles = (hd66732_nibbles){0};
    } else {
        access = is_serial(pins) ? serial_step(chip, pins) : bus_step(chip, pins, now);
    }

    chip->out.db_oe = now == READ_STROBE ? bus_pins : 0;
    chip->out.sda = chip->out.db & FIRST_SERIAL_BIT;
    chip->out.sda_oe = chip->serial.sda_on;
    return is_busy(chip, pins) ? no_access : access;
}
