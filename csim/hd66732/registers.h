/* The HD66732's registers and data formats, under the names of Table 40. */
#ifndef HD66732_REGISTERS_H
#define HD66732_REGISTERS_H

/* What the index register can name. */
enum {
    R0, /* clear display */
    R1, /* start oscillation */
    R2, /* driver output control */
    R3, /* LCD driving waveform */
    R4, /* LCD driving control */
    R5, /* power control */
    R6, /* key scan control */
    R7, /* entry mode */
    R8, /* cursor control */
    R9, /* display control */
    RA, /* scroll control */
    RB, /* half-size ROM select */
    RC, /* half-size display attribute */
    RD, /* RAM address, upper */
    RE, /* RAM address, lower */
    RF, /* RAM data */
};

enum { INDEX_BITS = 0x0F };
enum { STATUS_BF = 0x80, STATUS_NF = 0x60, STATUS_LF = 0x0F };
enum { R0_CLEAR = 0x01 };
enum { R1_START = 0x01 };
enum { R2_NL = 0x70, R2_CEN = 0x04, R2_CMS = 0x02, R2_SGS = 0x01 };
enum { R3_BC = 0x80, R3_EOR = 0x40, R3_NW = 0x1F };
enum { R4_BS = 0xE0, R4_CT = 0x1F };
enum { R5_AMP = 0x80, R5_BT = 0x30, R5_SLP = 0x02, R5_STB = 0x01 };
enum { R6_PT = 0x70, R6_KSB = 0x08, R6_IRE = 0x04, R6_KF = 0x03 };
enum { R7_REV = 0x10, R7_SPR = 0x08, R7_GR = 0x04, R7_RDM = 0x02, R7_ID = 0x01 };
enum { R8_CH = 0x10, R8_LC = 0x08, R8_BW = 0x04, R8_C = 0x02, R8_B = 0x01 };
enum { R9_DC = 0x20, R9_DS = 0x10, R9_NC = 0x03 };
enum { RA_SN = 0x30, RA_SL = 0x0F };
enum { RB_RL = 0x0F, RB_RL1 = 0x01 };
enum { RC_A = 0xFF, RC_A1 = 0x03, RC_BITS_PER_LINE = 2 };
enum { RD_RM = 0xC0, RD_AD = 0x07 };

enum { RM_CGRAM = 2, RM_SEGRAM = 3 }; /* the others are DDRAM */

/* The address counter: as RD and RE load it, and as an address in DDRAM (Table 36). */
enum { AC_UPPER = 0x700, AC_LOWER = 0x0FF, AC_LINE = 0x060, AC_OFFSET = 0x01F };

/* A DDRAM byte is a half-size character (Figure 45) or part of a full-size one (Figure 44). */
enum {
    DDRAM_HALF_SIZE = 0x80,
    DDRAM_HALF_SIZE_CODE = 0x7F,
    DDRAM_UPPER_ATTRIBUTE = 0x60,
    DDRAM_UPPER_CODE = 0x1F,
    DDRAM_SPACE = 0xA0,
};
enum { CODE_C12 = 0x1000, CODE_C11_C5 = 0x0FE0, CODE_C4 = 0x0010, CODE_C3_C0 = 0x000F };

/* Table 8. A grey column has one value for both icon rows. */
enum { SEGRAM_GREY = 0xF0, SEGRAM_COMS2 = 0xC0, SEGRAM_COMS1 = 0x30 };

/* Figure 50 */
enum { ATTRIBUTE_NORMAL, ATTRIBUTE_INVERTED, ATTRIBUTE_BLINKING, ATTRIBUTE_INVERTED_BLINKING };

/* The value of the field that `mask` covers. */
static inline unsigned field(unsigned word, unsigned mask) {
    return (word & mask) / (mask & -mask);
}

/* `value` moved into the field that `mask` covers. */
static inline unsigned in_field(unsigned value, unsigned mask) {
    return value * (mask & -mask) & mask;
}

#endif
