#include "output/recorder.h"

bool recorder_save(const recorder *r, const chip *c, const char *path, sim_time mark, error *err) {
    wave *w = wave_prepare(path, err) ? wave_open(path, c, err) : NULL;
    if (!w)
        return false;
    for (uint64_t i = r->count > RECORDER_MOMENTS ? r->count - RECORDER_MOMENTS : 0; i < r->count;
         i++)
        wave_add(w, &r->moments[i % RECORDER_MOMENTS]);
    return wave_close(w, mark + WAVE_TAIL, mark, err);
}
