/* The frames of a run, for an animated GIF. They wait in a temporary file until its size is known.
 */
#ifndef LCD_OUTPUT_FILM_H
#define LCD_OUTPUT_FILM_H

#include "check/panel.h"

typedef struct film film;

film *film_open(error *err);
void film_close(film *f);

/* The panel looks like this from now on. */
void film_add(film *f, sim_time time, const panel_view *view);

/* Plays in simulated time, and rests on the last picture before it repeats. */
bool film_write_gif(film *f, FILE *file);

#endif
