/* Starts the camera, and says what passes through it. For Linux, or for AMD's standalone BSP. */
#include <stdio.h>
#include <stdlib.h>

#include "camera.h"

#ifdef __linux__

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#ifndef MEMORY_FILE
#define MEMORY_FILE "/dev/mem"
#endif

static void *map(uint32_t address, uint32_t bytes) {
    const int file = open(MEMORY_FILE, O_RDWR | O_SYNC); /* uncached */
    void *base = MAP_FAILED;
    if (file >= 0)
        base = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, (off_t)address);
    if (base == MAP_FAILED) {
        perror("cannot map " MEMORY_FILE);
        fputs("run as root, and boot with the mem= that the overlay names\n", stderr);
        exit(EXIT_FAILURE);
    }
    close(file);
    return base;
}

#else

#include "sleep.h"
#include "xil_cache.h"

static void *map(uint32_t address, uint32_t bytes) {
    (void)bytes;
    Xil_DCacheDisable(); /* the VDMA does not see the cache */
    return (void *)(uintptr_t)address;
}

#endif

static void delay(uint32_t microseconds) { usleep(microseconds); }

static void report(const unglare_camera *camera) {
    const unglare_counters isp = unglare_read_counters(&camera->isp);
    const unglare_input_counts input = unglare_camera_input(camera);
    const unglare_latency latency = unglare_read_latency(&camera->isp);
    printf("receiver: %u packets, %u bad lines, %u overflows\n", (unsigned)input.packets,
           (unsigned)input.bad_lines, (unsigned)input.overflows);
    printf("isp: %u frames in, %u out, %u short lines, %u long lines\n", (unsigned)isp.frames_in,
           (unsigned)isp.frames_out, (unsigned)isp.short_lines, (unsigned)isp.long_lines);
    printf("latency: %u clocks, %u at most\n", (unsigned)latency.last, (unsigned)latency.greatest);
}

/* `exposure` is lines and gain, in the sensor's units, or NULL for its longest time. */
static int run(const uint32_t *exposure) {
    unglare_camera camera;
    unglare_camera_open(&camera, map, delay);
    unglare_status status = unglare_camera_start(&camera);
    if (!status && exposure) status = unglare_camera_expose(&camera, exposure[0], exposure[1]);
    if (!unglare_probe(&camera.isp, camera.pipeline_hash)) report(&camera);
    if (status) {
        printf("error: %s\n", unglare_explain(status));
        return EXIT_FAILURE;
    }
    printf("the camera is running\n");
    return EXIT_SUCCESS;
}

#ifdef __linux__

static int parse(const char *text, uint32_t *number) {
    char *end;
    const unsigned long found = strtoul(text, &end, 10);
    *number = (uint32_t)found;
    return end != text && !*end && found <= UINT16_MAX;
}

int main(int count, char **arguments) {
    uint32_t exposure[2];
    if (count == 1) return run(NULL);
    if (count == 3 && parse(arguments[1], &exposure[0]) && parse(arguments[2], &exposure[1]))
        return run(exposure);
    fputs("usage: start [LINES GAIN]\n", stderr);
    return 2;
}

#else

int main(void) { return run(NULL); }

#endif
