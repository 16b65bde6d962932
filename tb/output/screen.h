/* A frame of the glass, as a file or in the terminal. */
#ifndef LCD_OUTPUT_SCREEN_H
#define LCD_OUTPUT_SCREEN_H

#include "base/error.h"
#include "check/panel.h"

/* Accepts "-", or a .png or .pbm file that can be written. */
bool screen_prepare(const char *path, error *err);
bool screen_write(const char *path, const frame *raw, const panel_view *view, error *err);

#endif
