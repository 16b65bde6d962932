#include "output/look.h"

#include "base/system.h"

/* A gap of one dot follows each cell but the last. A cell size of 0 means no gaps. */
static unsigned with_gaps(unsigned dots, unsigned cell) {
    return dots + (cell ? (dots - 1) / cell : 0);
}

static bool skip_gaps(unsigned *place, unsigned cell) {
    bool in_gap = cell && *place % (cell + 1) == cell;
    *place -= cell ? *place / (cell + 1) : 0;
    return !in_gap;
}

static unsigned cell_height(const panel_view *view) {
    return view->cell_width ? view->dots.line_height : 0;
}

static unsigned text_height(const panel_view *view) {
    return with_gaps(view->dots.shown_rows, cell_height(view));
}

unsigned look_width(const panel_view *view) {
    return with_gaps(view->dots.shown_columns, view->cell_width);
}

unsigned look_height(const panel_view *view) {
    unsigned icons = view->dots.height - view->dots.numbered_rows;
    return text_height(view) + (icons ? 1 + icons : 0);
}

uint8_t look_dot(const panel_view *view, unsigned x, unsigned y) {
    const frame *f = &view->dots;
    if (x >= look_width(view) || y >= look_height(view) || y == text_height(view) ||
        !skip_gaps(&x, view->cell_width))
        return LOOK_NO_DOT;
    if (y > text_height(view)) {
        unsigned icon_row = y - text_height(view) - 1;
        if (view->grey[icon_row][x])
            return (uint8_t)(LOOK_DARK + view->grey[icon_row][x]);
        y = f->numbered_rows + icon_row;
    } else if (!skip_gaps(&y, cell_height(view))) {
        return LOOK_NO_DOT;
    }
    return frame_dot(f, x, y) ? LOOK_LIT : LOOK_DARK;
}

static uint8_t mix(uint8_t dark, uint8_t lit, uint8_t shade) {
    return (uint8_t)((dark * (LOOK_LIT - shade) + lit * (shade - LOOK_DARK)) / GREY_FRAMES);
}

colour look_colour(uint8_t shade) {
    static const colour ground = {176, 196, 132}, dark = {165, 186, 122}, lit = {26, 38, 34};
    if (shade == LOOK_NO_DOT)
        return ground;
    return (colour){mix(dark.red, lit.red, shade), mix(dark.green, lit.green, shade),
                    mix(dark.blue, lit.blue, shade)};
}

look_image look_render(const panel_view *view) {
    enum { PITCH = 6, DOT = 5, MARGIN = 18 };
    unsigned columns = look_width(view), rows = look_height(view);
    look_image image = {columns * PITCH + 2 * MARGIN, rows * PITCH + 2 * MARGIN, NULL};
    image.shades = allocate((size_t)image.width * image.height);
    for (unsigned i = 0; i < columns * rows; i++) {
        unsigned x = i % columns, y = i / columns;
        uint8_t shade = look_dot(view, x, y);
        size_t corner = (size_t)(MARGIN + y * PITCH) * image.width + MARGIN + (size_t)x * PITCH;
        for (size_t pixel = 0; pixel < (size_t)DOT * DOT; pixel++)
            image.shades[corner + pixel / DOT * image.width + pixel % DOT] = shade;
    }
    return image;
}
