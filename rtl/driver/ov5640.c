/* OmniVision OV5640 in raw mode, as on Digilent's Pcam 5C. */
#include "sensor_port.h"

enum { ADDRESS = 0x3c };

enum {
    SYSTEM = 0x3008,
    IDENTITY = 0x300a,
    CLOCK_SOURCE = 0x3103,
    EXPOSURE = 0x3500,
    GAIN = 0x350a,
    GEOMETRY = 0x3800
};

enum { RUN = 0x02, SLEEP = 0x42, RESET = 0x82 }; /* words of SYSTEM */
enum { FROM_PAD = 0x11, FROM_PLL = 0x03 };       /* words of CLOCK_SOURCE */
enum { FRAME_LINES = 1120, LINE_CLOCKS = 2500, UNIT_GAIN = 16 };

/* All unconfirmed. */
enum { MOST_LINES = FRAME_LINES - 4, MOST_GAIN = 1023, STEPS_IN_A_LINE = 16 };
enum { RESET_MICROSECONDS = 20000 };

/* What public drivers write for the analogue parts and the second PLL, and do not explain. */
static const setting FIXED[] = {
    {0x302d, 0x60}, {0x302e, 0x08}, {0x303b, 0x19}, {0x303d, 0x10}, {0x3600, 0x37}, {0x3601, 0x33},
    {0x3612, 0x59}, {0x3618, 0x00}, {0x3620, 0x52}, {0x3621, 0xe0}, {0x3622, 0x01}, {0x3630, 0x2e},
    {0x3631, 0x0e}, {0x3632, 0xe2}, {0x3633, 0x23}, {0x3634, 0x44}, {0x3635, 0x13}, {0x3636, 0x06},
    {0x3703, 0x5a}, {0x3704, 0xa0}, {0x3705, 0x1a}, {0x3708, 0x64}, {0x3709, 0x52}, {0x370b, 0x60},
    {0x370c, 0x03}, {0x3715, 0x78}, {0x3717, 0x01}, {0x371b, 0x20}, {0x3731, 0x02}, {0x3824, 0x01},
    {0x3901, 0x0a}, {0x3905, 0x02}, {0x3906, 0x10}, {0x460b, 0x35}, {0x460c, 0x20}, {0x471c, 0x50},
};

static const setting MODE[] = {
    /* From 12 MHz: 84 MHz inside, and 420 Mb/s of 10-bit words */
    {0x3034, 0x1a}, {0x3035, 0x21}, {0x3036, 0x69}, {0x3037, 0x05}, {0x3108, 0x11}, {0x4837, 0x18},
    /* Two MIPI lanes, and no parallel port */
    {0x300e, 0x45}, {0x3017, 0x00}, {0x3018, 0x00}, {0x4800, 0x14},
    /* Every pixel, flipped vertically as the Pcam's own software has it */
    {0x3814, 0x11}, {0x3815, 0x11}, {0x3820, 0x46}, {0x3821, 0x00},
    /* Raw after defect correction, with no automatic exposure or white balance */
    {0x3503, 0x03}, {0x4300, 0x00}, {0x5000, 0x07}, {0x5001, 0x02}, {0x501f, 0x03},
};

/* Pairs of x and y, in registers of two bytes: the window's first and last pixels, the output's
 * size, the frame's size with blanking, and the output's place in the window. */
static const uint16_t SIZES[] = {
    336, 426, 2287, 1529, 1920, 1080, LINE_CLOCKS, FRAME_LINES, 16, 12,
};

static void write_big_endian(port *sensor, unsigned at, unsigned bytes, uint32_t value) {
    for (unsigned i = 0; i < bytes; i++) port_write(sensor, at + i, value >> 8 * (bytes - 1 - i));
}

static void write_exposure(port *sensor, uint32_t lines, uint32_t gain) {
    write_big_endian(sensor, EXPOSURE, 3, lines * STEPS_IN_A_LINE);
    write_big_endian(sensor, GAIN, 2, gain);
}

unglare_status unglare_ov5640_start(const unglare_i2c *bus) {
    port sensor = {bus, ADDRESS, UNGLARE_OK};
    port_expect(&sensor, IDENTITY, 0x56);
    port_expect(&sensor, IDENTITY + 1, 0x40);

    port_write(&sensor, CLOCK_SOURCE, FROM_PAD);
    port_write(&sensor, SYSTEM, RESET);
    port_settle(&sensor, RESET_MICROSECONDS);
    port_write(&sensor, SYSTEM, SLEEP);
    port_write(&sensor, CLOCK_SOURCE, FROM_PLL);

    port_write_all(&sensor, FIXED, COUNT(FIXED));
    port_write_all(&sensor, MODE, COUNT(MODE));
    for (unsigned i = 0; i < COUNT(SIZES); i++)
        write_big_endian(&sensor, GEOMETRY + 2 * i, 2, SIZES[i]);
    write_exposure(&sensor, MOST_LINES, UNIT_GAIN);

    port_write(&sensor, SYSTEM, RUN);
    return sensor.status;
}

unglare_status unglare_ov5640_expose(const unglare_i2c *bus, uint32_t lines, uint32_t gain) {
    if (lines < 1 || lines > MOST_LINES || gain < UNIT_GAIN || gain > MOST_GAIN)
        return UNGLARE_OUT_OF_RANGE;
    port sensor = {bus, ADDRESS, UNGLARE_OK};
    write_exposure(&sensor, lines, gain);
    return sensor.status;
}
