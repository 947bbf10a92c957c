/* A value for each pixel by its Bayer site: the twin of ug_by_site.v. */
#pragma once

#include "block.h"

/* A row is worked in runs of this many pixels, which the compiler makes into whole vectors. */
enum { UG_RUN = 32 };
_Static_assert(UG_RUN <= +UG_SLACK, "a row's last run must end inside its plane");

#define UG_AT_EVERY_SITE(value) ((const int[4]){value, value, value, value})

static inline void ug_by_site(uint16_t of_pixels[UG_RUN], const ug_shape *shape, int y,
                              const int of_sites[4])
{
    for (int x = 0; x < UG_RUN; x++)
        of_pixels[x] = of_sites[ug_site_at(shape, x, y)];
}
