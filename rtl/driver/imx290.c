/* Sony IMX290 and IMX291. That the IMX291 takes all the same values is unconfirmed. */
#include "sensor_port.h"

enum { ADDRESS = 0x1a }; /* unconfirmed */

enum {
    STANDBY = 0x3000,
    HOLD = 0x3001,
    MASTER_STOP = 0x3002,
    BLACK_LEVEL = 0x300a,
    GAIN = 0x3014,
    VMAX = 0x3018,
    HMAX = 0x301c,
    SHS1 = 0x3020,
    OUTPUT_HEIGHT = 0x3418,
    PHY_TIMES = 0x3446,
    OUTPUT_WIDTH = 0x3472
};

enum { FRAME_LINES = 1125, LINE_CLOCKS = 4400, MOST_LINES = FRAME_LINES - 2, MOST_GAIN = 238 };
enum { WAKE_MICROSECONDS = 30000 }; /* unconfirmed */

/* What public drivers write whatever the mode, and do not explain. */
static const setting FIXED[] = {
    {0x300f, 0x00}, {0x3010, 0x21}, {0x3012, 0x64}, {0x3013, 0x00}, {0x3016, 0x09}, {0x3070, 0x02},
    {0x3071, 0x11}, {0x309b, 0x10}, {0x309c, 0x22}, {0x30a2, 0x02}, {0x30a6, 0x20}, {0x30a8, 0x20},
    {0x30aa, 0x20}, {0x30ac, 0x20}, {0x30b0, 0x43}, {0x3119, 0x9e}, {0x311c, 0x1e}, {0x311e, 0x08},
    {0x3128, 0x05}, {0x313d, 0x83}, {0x3150, 0x03}, {0x317e, 0x00}, {0x32b8, 0x50}, {0x32b9, 0x10},
    {0x32ba, 0x00}, {0x32bb, 0x04}, {0x32c8, 0x50}, {0x32c9, 0x10}, {0x32ca, 0x00}, {0x32cb, 0x04},
    {0x332c, 0xd3}, {0x332d, 0x10}, {0x332e, 0x0d}, {0x3358, 0x06}, {0x3359, 0xe1}, {0x335a, 0x11},
    {0x3360, 0x1e}, {0x3361, 0x61}, {0x3362, 0x10}, {0x33b0, 0x50}, {0x33b2, 0x1a}, {0x33b3, 0x04},
};

static const setting MODE[] = {
    /* A clock of 37.125 MHz */
    {0x305c, 0x18}, {0x305d, 0x03}, {0x305e, 0x20}, {0x305f, 0x01}, {0x315e, 0x1a}, {0x3164, 0x1a},
    {0x3444, 0x20}, {0x3445, 0x25}, {0x3480, 0x49},
    /* The 1080p window, not flipped, and its optical black */
    {0x3007, 0x00}, {0x303a, 0x0c}, {0x3414, 0x0a},
    /* 10 bits */
    {0x3005, 0x00}, {0x3046, 0x00}, {0x3129, 0x1d}, {0x317c, 0x12}, {0x31ec, 0x37}, {0x3441, 0x0a},
    {0x3442, 0x0a},
    /* Two lanes at 445.5 Mb/s */
    {0x3009, 0x02}, {0x3405, 0x10}, {0x3407, 0x01}, {0x3443, 0x01},
};

/* The D-PHY's eight times at that rate, in registers of two bytes. */
static const uint8_t TIMES[] = {87, 55, 31, 31, 31, 119, 31, 23};

static void write_little_endian(port *sensor, unsigned at, unsigned bytes, uint32_t value) {
    for (unsigned i = 0; i < bytes; i++) port_write(sensor, at + i, value >> 8 * i);
}

/* Under the hold, time and gain reach the same frame. */
static void write_exposure(port *sensor, uint32_t lines, uint32_t gain) {
    port_write(sensor, HOLD, 1);
    write_little_endian(sensor, SHS1, 3, FRAME_LINES - 1 - lines);
    port_write(sensor, GAIN, gain);
    port_write(sensor, HOLD, 0);
}

unglare_status unglare_imx290_start(const unglare_i2c *bus) {
    port sensor = {bus, ADDRESS, UNGLARE_OK};
    /* No identity is documented, so a register that keeps its value must do. */
    port_write(&sensor, STANDBY, 1);
    port_expect(&sensor, STANDBY, 1);
    port_write(&sensor, MASTER_STOP, 1);

    port_write_all(&sensor, FIXED, COUNT(FIXED));
    port_write_all(&sensor, MODE, COUNT(MODE));
    for (unsigned i = 0; i < COUNT(TIMES); i++)
        write_little_endian(&sensor, PHY_TIMES + 2 * i, 2, TIMES[i]);
    write_little_endian(&sensor, OUTPUT_WIDTH, 2, 1920);
    write_little_endian(&sensor, OUTPUT_HEIGHT, 2, 1080);
    write_little_endian(&sensor, HMAX, 2, LINE_CLOCKS);
    write_little_endian(&sensor, VMAX, 3, FRAME_LINES);
    write_little_endian(&sensor, BLACK_LEVEL, 2, 60);
    write_exposure(&sensor, MOST_LINES, 0);

    port_write(&sensor, STANDBY, 0);
    port_settle(&sensor, WAKE_MICROSECONDS);
    port_write(&sensor, MASTER_STOP, 0);
    return sensor.status;
}

unglare_status unglare_imx290_expose(const unglare_i2c *bus, uint32_t lines, uint32_t gain) {
    if (lines < 1 || lines > MOST_LINES || gain > MOST_GAIN) return UNGLARE_OUT_OF_RANGE;
    port sensor = {bus, ADDRESS, UNGLARE_OK};
    write_exposure(&sensor, lines, gain);
    return sensor.status;
}
