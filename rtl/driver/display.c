/* The way from the ISP to the monitor: AMD's VDMA (PG020) and video timing controller (PG016). */
#include "camera_parts.h"

typedef struct {
    uint32_t control, status, lines, line_bytes, stride, addresses;
} channel;

static const channel READER = {0x00, 0x04, 0x50, 0x54, 0x58, 0x5c};
static const channel WRITER = {0x30, 0x34, 0xa0, 0xa4, 0xa8, 0xac};

/* Bits of a channel's control, and of its status. */
enum { RUN = 1, CIRCULAR = 2, RESET = 4, GENLOCK = 8, OWN_GENLOCK = 0x80, EACH_FRAME = 1 << 16 };
enum { HALTED = 1 };
enum { PIXEL_BYTES = 3 };

enum {
    TIMING_CONTROL = 0x00,
    ACTIVE_SIZE = 0x60,
    ENCODING = 0x68,
    POLARITY = 0x6c,
    LINE_CLOCKS = 0x70,
    FRAME_LINES = 0x74,
    HSYNC = 0x78,
    VBLANK_PLACE = 0x7c,
    VSYNC = 0x80,
    VSYNC_PLACE = 0x84
};

enum { ENABLE = 1, UPDATE = 2, GENERATE = 4, FROM_REGISTERS = 0x03fdef00 }; /* TIMING_CONTROL */
enum { RGB = 2, ALL_POSITIVE = 0x7f };

static uint32_t pair(uint32_t low, uint32_t high) { return high << 16 | low; }

static uint32_t total(const unglare_axis *axis) {
    return axis->active + axis->front + axis->sync + axis->back;
}

static void start_timing(const unglare_core *timing, const unglare_axis *across,
                         const unglare_axis *down) {
    const uint32_t hsync = across->active + across->front;
    /* The controller's line starts with its pixels, so a sync at its end belongs to the next. */
    const uint32_t vsync = down->active + down->front - 1;
    put(timing, ACTIVE_SIZE, pair(across->active, down->active));
    put(timing, ENCODING, RGB);
    put(timing, POLARITY, ALL_POSITIVE);
    put(timing, LINE_CLOCKS, total(across));
    put(timing, FRAME_LINES, pair(total(down), total(down)));
    put(timing, HSYNC, pair(hsync, hsync + across->sync));
    put(timing, VBLANK_PLACE, pair(across->active, across->active));
    put(timing, VSYNC, pair(vsync, vsync + down->sync));
    put(timing, VSYNC_PLACE, pair(hsync, hsync));
    put(timing, TIMING_CONTROL, FROM_REGISTERS | GENERATE | UPDATE | ENABLE);
}

static bool start_channel(const unglare_camera *camera, const channel *at,
                          const unglare_window *window) {
    const unglare_core *vdma = &camera->vdma;
    const unglare_frame_store *store = &camera->store;
    put(vdma, at->control, RUN | CIRCULAR | GENLOCK | OWN_GENLOCK | EACH_FRAME);
    for (uint32_t i = 0; i < UNGLARE_BUFFERS; i++)
        put(vdma, at->addresses + 4 * i, store->address + i * store->buffer_bytes + window->offset);
    put(vdma, at->stride, store->stride);
    put(vdma, at->line_bytes, window->width * PIXEL_BYTES);
    put(vdma, at->lines, window->height); /* last, since this starts it */
    return clears(vdma, at->status, HALTED);
}

static bool reset_channel(const unglare_core *vdma, const channel *at) {
    put(vdma, at->control, RESET);
    return clears(vdma, at->control, RESET);
}

unglare_status unglare_display_start(const unglare_camera *camera) {
    if (!reset_channel(&camera->vdma, &WRITER) || !reset_channel(&camera->vdma, &READER))
        return UNGLARE_DMA_STOPPED;
    const uint32_t words = UNGLARE_BUFFERS * camera->store.buffer_bytes / 4;
    for (uint32_t i = 0; i < words; i++) camera->frames[i] = 0;

    start_timing(&camera->timing, &camera->across, &camera->down);
    const bool started = start_channel(camera, &WRITER, &camera->store.written) &&
                         start_channel(camera, &READER, &camera->store.shown);
    return started ? UNGLARE_OK : UNGLARE_DMA_STOPPED;
}

bool unglare_display_runs(const unglare_camera *camera) {
    return !((get(&camera->vdma, WRITER.status) | get(&camera->vdma, READER.status)) & HALTED);
}
