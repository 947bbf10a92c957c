/* A further entrance to a graph: gives the rows of a picture that was made earlier. */
#include "block.h"

/* The address of contiguous, interleaved uint16 samples, which the caller keeps alive. */
UG_VALUES(feed_words, address);

static void feed_row(const ug_frame *frame, const ug_step *step)
{
    const feed_words *words = frame->words;
    const ug_shape *shape = &frame->out[0];
    const uint16_t *row = (const uint16_t *)(uintptr_t)words->address +
                          (size_t)step->y * shape->width * shape->channels;
    for (int channel = 0; channel < shape->channels; channel++)
        for (int x = 0; x < shape->width; x++)
            step->out[0].plane[channel][x] = row[x * shape->channels + channel];
}

/* No block's name starts with an underscore. */
UG_BLOCK(_feed, .outputs = 1, .words = &feed_words_layout);
UG_KERNEL(_feed, UG_PLAIN, .row = feed_row);
