/* Private to the sensors' code: registers of one byte at addresses of two, over I2C. */
#ifndef UNGLARE_SENSOR_PORT_H
#define UNGLARE_SENSOR_PORT_H

#include "sensor.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The first error stays in `status`, and nothing is sent after it. */
typedef struct {
    const unglare_i2c *bus;
    uint8_t address;
    unglare_status status;
} port;

typedef struct {
    uint16_t at;
    uint8_t value;
} setting;

static inline void port_send(port *sensor, const uint8_t *bytes, size_t count) {
    if (!sensor->status && sensor->bus->write(sensor->bus->context, sensor->address, bytes, count))
        sensor->status = UNGLARE_NO_ANSWER;
}

/* Writes the low byte of `value`. */
static inline void port_write(port *sensor, unsigned at, uint32_t value) {
    const uint8_t bytes[] = {(uint8_t)(at >> 8), (uint8_t)at, (uint8_t)value};
    port_send(sensor, bytes, sizeof bytes);
}

static inline void port_write_all(port *sensor, const setting *settings, size_t count) {
    for (size_t i = 0; i < count; i++) port_write(sensor, settings[i].at, settings[i].value);
}

static inline void port_expect(port *sensor, unsigned at, uint8_t value) {
    const uint8_t bytes[] = {(uint8_t)(at >> 8), (uint8_t)at};
    uint8_t found;
    port_send(sensor, bytes, sizeof bytes);
    if (sensor->status) return;
    if (sensor->bus->read(sensor->bus->context, sensor->address, &found, 1))
        sensor->status = UNGLARE_NO_ANSWER;
    else if (found != value)
        sensor->status = UNGLARE_OTHER_SENSOR;
}

static inline void port_settle(const port *sensor, uint32_t microseconds) {
    if (!sensor->status) sensor->bus->delay(microseconds);
}

#endif
