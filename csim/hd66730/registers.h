/* The HD66730's registers and data formats, under the names of Table 18. */
#ifndef HD66730_REGISTERS_H
#define HD66730_REGISTERS_H

/* What the index register can name. */
enum {
    EMR,  /* R0, entry mode */
    FSR,  /* R1, function set */
    CCR,  /* R2, cursor control */
    DCR1, /* R3, display control 1 */
    DCR2, /* R4, display control 2 */
    SCR1, /* R5, scroll control 1 */
    SCR2, /* R6, scroll control 2 */
    SCR3, /* R7, scroll control 3 */
    RAR,  /* R8, RAM address */
    RDR,  /* R9, RAM data */
};

enum { IDR_ID = 0x0F };
enum { STR_BF = 0x80, STR_NF = 0x60, STR_LF = 0x0F };
enum { EMR_ID = 0x04, EMR_RM = 0x03 };
enum { FSR_BST = 0x40, FSR_EXT2 = 0x20, FSR_EXT1 = 0x10, FSR_DT = 0x0C, FSR_DCL = 0x01 };
enum { CCR_CHM = 0x08, CCR_C = 0x04, CCR_CM = 0x03 };
enum { DCR1_ST = 0x04, DCR1_DC = 0x02, DCR1_DS = 0x01 };
enum { DCR2_NC = 0x30, DCR2_NL = 0x03 };
enum { SCR1_SN = 0x60, SCR1_SL = 0x0F };
enum { SCR2_PS = 0x30, SCR2_SE = 0x0F };
enum { SCR3_SQ = 0x3F };

enum { RM_CGRAM = 2, RM_SEGRAM = 3 };      /* Table 11; the others are DDRAM */
enum { CM_12TH_RASTER = 0, CM_BLINK = 1 }; /* Table 13; the others invert */

/* A DDRAM byte is a half-size character (Figure 23) or part of a full-size one (Figure 22). */
enum {
    DDRAM_HALF_SIZE = 0x80,
    DDRAM_HALF_SIZE_CODE = 0x7F,
    DDRAM_UPPER_ATTRIBUTE = 0x60,
    DDRAM_UPPER_CODE = 0x0F,
    DDRAM_SPACE = 0xA0,
};
enum { CGRAM_ATTRIBUTE = 0xC0, CGRAM_DOTS = 0x3F };                                /* Table 7 */
enum { SEGRAM_B1 = 0x80, SEGRAM_B0 = 0x40, SEGRAM_DOTS = 0x3F, SEGRAM_D5 = 0x20 }; /* Table 8 */

/* Table 22 */
enum { ATTRIBUTE_NORMAL, ATTRIBUTE_INVERTED, ATTRIBUTE_BLINKING, ATTRIBUTE_INVERTED_BLINKING };

/* The value of the field that `mask` covers. */
static inline unsigned field(unsigned byte, unsigned mask) {
    return (byte & mask) / (mask & -mask);
}

/* `value` moved into the field that `mask` covers. */
static inline unsigned in_field(unsigned value, unsigned mask) {
    return value * (mask & -mask) & mask;
}

#endif
