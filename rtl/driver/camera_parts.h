/* Private to the camera's code: what it needs of each of AMD's cores. */
#ifndef UNGLARE_CAMERA_PARTS_H
#define UNGLARE_CAMERA_PARTS_H

#include <stdbool.h>

#include "camera.h"

static inline uint32_t get(const unglare_core *core, uint32_t offset) {
    return core->read(core->context, offset);
}

static inline void put(const unglare_core *core, uint32_t offset, uint32_t word) {
    core->write(core->context, offset, word);
}

/* Whether the bits of `mask` are clear within a tenth of a second. */
static inline bool clears(const unglare_core *core, uint32_t offset, uint32_t mask) {
    for (int milliseconds = 0; milliseconds < 100; milliseconds++) {
        if (!(get(core, offset) & mask)) return true;
        core->delay(1000);
    }
    return false;
}

/* display.c */
unglare_status unglare_display_start(const unglare_camera *camera);
bool unglare_display_runs(const unglare_camera *camera);

/* gpio_i2c.c */
void unglare_gpio_power(const unglare_core *gpio, bool on);
unglare_i2c unglare_gpio_i2c(unglare_core *gpio);

#endif
