/* Starts an image sensor at 1920x1080, 30 frames/s, RAW10 on two MIPI lanes.
 *
 * No data sheet was read, and no sensor has run this. Values come from public drivers, and those
 * marked "unconfirmed" were inferred. Power, clock and reset are the caller's to give first.
 */
#ifndef UNGLARE_SENSOR_H
#define UNGLARE_SENSOR_H

#include "unglare.h"

#ifdef __cplusplus
extern "C" {
#endif

/* `write` and `read` are each one I2C transfer from start to stop, with a 7-bit address. They give
 * 0 if it was acknowledged, and must give up by themselves on a stuck bus. Nothing here retries. */
typedef struct {
    void *context;
    int (*write)(void *context, uint8_t address, const uint8_t *bytes, size_t count);
    int (*read)(void *context, uint8_t address, uint8_t *bytes, size_t count);
    void (*delay)(uint32_t microseconds);
} unglare_i2c;

/* IMX290 and IMX291, on a clock of 37.125 MHz: RGGB, black at 60, 445.5 Mb/s a lane. */
unglare_status unglare_imx290_start(const unglare_i2c *bus);

/* 1 to 1123 lines of 29.63 us. The gain is 0 to 238, in steps of 0.3 dB, and analogue up to 100. */
unglare_status unglare_imx290_expose(const unglare_i2c *bus, uint32_t lines, uint32_t gain);

/* OV5640, on a clock of 12 MHz: BGGR (unconfirmed), black at 16, 420 Mb/s a lane. */
unglare_status unglare_ov5640_start(const unglare_i2c *bus);

/* 1 to 1116 lines of 29.76 us. The gain is 16 to 1023, in sixteenths. Limits are unconfirmed. */
unglare_status unglare_ov5640_expose(const unglare_i2c *bus, uint32_t lines, uint32_t gain);

#ifdef __cplusplus
}
#endif

#endif
