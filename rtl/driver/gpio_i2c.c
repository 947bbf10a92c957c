/* The sensor's I2C and enable, on three pins of an AXI GPIO (PG144). It needs no driver of the
 * processor's, so it is the same on bare metal and on Linux. A sensor takes few bytes. */
#include "camera_parts.h"

enum { LEVELS = 0x0, RELEASED = 0x4 }; /* a released pin is an input, and its resistor lifts it */
enum { SCL = 1, SDA = 2, ENABLE = 4 };
enum { HALF_BIT_MICROSECONDS = 5, MOST_STRETCHES = 200 };

void unglare_gpio_power(const unglare_core *gpio, bool on) {
    put(gpio, RELEASED, SCL | SDA);
    put(gpio, LEVELS, on ? ENABLE : 0);
}

static void release(const unglare_core *gpio, uint32_t pins) {
    put(gpio, RELEASED, pins);
    gpio->delay(HALF_BIT_MICROSECONDS);
}

/* Releases the clock, which a slave may hold low for a while. */
static bool rises(const unglare_core *gpio, uint32_t sda) {
    for (int stretch = 0; stretch < MOST_STRETCHES; stretch++) {
        release(gpio, SCL | sda);
        if (get(gpio, LEVELS) & SCL) return true;
    }
    return false;
}

/* Sends nine bits, of which a one lets the slave speak. Gives what the wire held, or -1. */
static int exchange(const unglare_core *gpio, unsigned bits) {
    int heard = 0;
    for (int place = 8; place >= 0; place--) {
        const uint32_t sda = bits >> place & 1 ? SDA : 0;
        release(gpio, sda);
        if (!rises(gpio, sda)) return -1;
        heard = heard << 1 | (get(gpio, LEVELS) & SDA ? 1 : 0);
        release(gpio, sda);
    }
    return heard;
}

static bool acknowledged(const unglare_core *gpio, unsigned byte) {
    return exchange(gpio, byte << 1 | 1) == (int)(byte << 1);
}

static bool begin(const unglare_core *gpio, unsigned address_and_direction) {
    if (!rises(gpio, SDA) || !(get(gpio, LEVELS) & SDA)) return false;
    release(gpio, SCL);
    release(gpio, 0);
    return acknowledged(gpio, address_and_direction);
}

static int end(const unglare_core *gpio, bool sound) {
    release(gpio, get(gpio, RELEASED) & SDA);
    release(gpio, 0);
    release(gpio, SCL);
    release(gpio, SCL | SDA);
    return sound ? 0 : -1;
}

static int write_bytes(void *gpio, uint8_t address, const uint8_t *bytes, size_t count) {
    bool sound = begin(gpio, (unsigned)address << 1);
    for (size_t i = 0; sound && i < count; i++) sound = acknowledged(gpio, bytes[i]);
    return end(gpio, sound);
}

static int read_bytes(void *gpio, uint8_t address, uint8_t *bytes, size_t count) {
    bool sound = begin(gpio, (unsigned)address << 1 | 1);
    for (size_t i = 0; sound && i < count; i++) {
        const bool is_last = i + 1 == count; /* the one that is not acknowledged */
        const int heard = exchange(gpio, 0xffu << 1 | is_last);
        sound = heard >= 0;
        if (sound) bytes[i] = (uint8_t)(heard >> 1);
    }
    return end(gpio, sound);
}

unglare_i2c unglare_gpio_i2c(unglare_core *gpio) {
    return (unglare_i2c){gpio, write_bytes, read_bytes, gpio->delay};
}
