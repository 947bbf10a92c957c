/* A window of the frame. The description has checked that it lies inside. */
#include <string.h>

#include "block.h"

UG_WORDS(crop_words, bypass, left, top, width, height);

static ug_span source_row(const ug_frame *frame, int port, int y)
{
    (void)port;
    const crop_words *words = frame->words;
    const int row = words->bypass ? y : words->top + y;
    return (ug_span){row, row};
}

static void crop_row(const ug_frame *frame, const ug_step *step)
{
    const crop_words *words = frame->words;
    const int left = words->bypass ? 0 : words->left;
    for (int channel = 0; channel < frame->out[0].channels; channel++)
        memcpy(step->out[0].plane[channel], step->in[0]->plane[channel] + left,
               frame->out[0].width * sizeof(uint16_t));
}

UG_BLOCK(crop, .inputs = 1, .outputs = 1, .words = &crop_words_layout, .window = source_row);
UG_KERNEL(crop, UG_PLAIN, .row = crop_row);
