/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * libnavtty: decoded, time-stamped telegrams of marine navigation sensors.
 *
 * A function that fails returns -1 or NULL, sets errno, and leaves a sentence
 * for navtty_last_error(). An object belongs to one thread at a time. Every
 * free and close function accepts NULL. Quantities, record types and the other
 * constants are those of <linux/navtty.h>.
 *
 * A format specification is "NAME[,option=value...]". Where several are
 * allowed, spaces separate them, and "auto" or NULL asks for detection.
 */
#ifndef NAVTTY_H
#define NAVTTY_H

#include <linux/navtty.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

const char *navtty_version(void);

/* The cause of this thread's last failure, safe to print on a terminal */
const char *navtty_last_error(void);

/*
 * Names
 *
 * Each is the word that JSON uses. An unknown number gives NULL, and an
 * unknown name gives -1.
 */

const char *navtty_quantity_name(int quantity);
int navtty_quantity_by_name(const char *name);
const char *navtty_health_name(int health);
const char *navtty_roll_kind_name(int roll_kind);
const char *navtty_stamp_source_name(int stamp_source);
const char *navtty_clock_state_name(int clock_state);
const char *navtty_reject_reason_name(int reject_reason);

/*
 * Formats
 */

/* The format after @format, which starts as NAVTTY_FORMAT_NONE and ends as it */
int navtty_format_next(int format);
int navtty_format_by_name(const char *name);
const char *navtty_format_name(int format);
const char *navtty_format_title(int format);

/* Write the format's framing, fields, signs, options and evidence as Markdown. */
int navtty_format_describe(int format, FILE *stream);

/*
 * Records
 *
 * One that a parser or source returns is theirs, and valid until their next call.
 */

struct navtty_record;

/* An empty frame record, to fill for an encoder */
struct navtty_record *navtty_record_new(void);
void navtty_record_free(struct navtty_record *record);
void navtty_record_clear(struct navtty_record *record);
int navtty_record_copy(struct navtty_record *to, const struct navtty_record *from);

/* Only the header itself: use the functions below, not navtty_values() or navtty_raw(). */
const struct navtty_record_header *navtty_record_get_header(const struct navtty_record *record);

/* The format's name, or "rejected", "loss", "pulse", "clock" or "line" */
const char *navtty_record_get_type(const struct navtty_record *record);
const uint8_t *navtty_record_get_raw(const struct navtty_record *record, size_t *size);

/* The structure that goes with the record's type, such as struct navtty_loss, or NULL */
const void *navtty_record_get_event(const struct navtty_record *record);

/* These return false if the quantity is absent. The fixed form is in 1 / NAVTTY_UNIT. */
bool navtty_record_get(const struct navtty_record *record, int quantity, double *value);
bool navtty_record_get_fixed(const struct navtty_record *record, int quantity, int64_t *value);

/* A value that is not finite or does not fit fails with ERANGE. */
int navtty_record_set(struct navtty_record *record, int quantity, double value);
int navtty_record_set_fixed(struct navtty_record *record, int quantity, int64_t value);
void navtty_record_unset(struct navtty_record *record, int quantity);
void navtty_record_set_health(struct navtty_record *record, int health);
void navtty_record_set_aiding(struct navtty_record *record, int aiding);
void navtty_record_set_utc(struct navtty_record *record, int64_t utc_ns);

/* Until this is called, roll is taken to be of the kind that an encoder's format has. */
void navtty_record_set_roll_kind(struct navtty_record *record, int roll_kind);

/* An encoder uses the detail of a record that has its format, or none. */
void navtty_record_set_format(struct navtty_record *record, int format);

/*
 * Set the time inside the telegram from ISO 8601, with or without a date, or
 * the time of arrival from ISO 8601 with one.
 */
int navtty_record_parse_sensor_time(struct navtty_record *record, const char *text);
int navtty_record_parse_utc(struct navtty_record *record, const char *text);

/*
 * Detail: the telegram's other fields, as in the JSON "detail" object. A path
 * joins keys and array indices with dots, as in "gnss1.quality" or "cells.0.2".
 */
bool navtty_record_get_number(const struct navtty_record *record, const char *path, double *value);
const char *navtty_record_get_text(const struct navtty_record *record, const char *path);

/*
 * Build detail in the order of its JSON. @key is NULL inside an array, and a
 * number that is NaN stands for null.
 */
int navtty_record_add_number(struct navtty_record *record, const char *key, double value);
int navtty_record_add_integer(struct navtty_record *record, const char *key, int64_t value);
int navtty_record_add_text(struct navtty_record *record, const char *key, const char *text);
int navtty_record_open_object(struct navtty_record *record, const char *key);
int navtty_record_open_array(struct navtty_record *record, const char *key);
int navtty_record_close(struct navtty_record *record);

/* One line of JSON, in ASCII and with its newline, valid until the record changes */
const char *navtty_record_to_json(const struct navtty_record *record, size_t *size);

/*
 * For a record with NAVTTY_FLAG_ASSUMED: what was assumed and which option
 * settles it. Valid until this thread's next call.
 */
const char *navtty_record_explain_assumption(const struct navtty_record *record);

/*
 * Parsers: bytes in, records out, with no input or output of their own
 */

struct navtty_parser;

enum navtty_pause {
	NAVTTY_PAUSE_GAP = 1,	/* a few characters of silence, or the end of a datagram */
	NAVTTY_PAUSE_IDLE = 2,	/* silence so long that no frame goes on after it */
	NAVTTY_PAUSE_END = 3,	/* the end of the input, or a hole in it */
};

struct navtty_parser *navtty_parser_new(const char *formats);
void navtty_parser_free(struct navtty_parser *parser);

/* Returns how many bytes it took. Drain navtty_parser_next() before the next push or pause. */
size_t navtty_parser_push(struct navtty_parser *parser, const void *bytes, size_t size);
void navtty_parser_pause(struct navtty_parser *parser, enum navtty_pause pause);

/* The next frame or run of rejected bytes, or NULL if more input is needed */
const struct navtty_record *navtty_parser_next(struct navtty_parser *parser);

/*
 * Encoders
 */

struct navtty_encoder;

/*
 * @format is one specification, which may be a bundle. Besides the format's own
 * options it takes talker=XX, zda=yes (add a ZDA) and mux=yes (Lodestar multiplex).
 */
struct navtty_encoder *navtty_encoder_new(const char *format);
void navtty_encoder_free(struct navtty_encoder *encoder);

/*
 * The telegram, or a bundle's telegrams, valid until the encoder's next call.
 * Fails with ENODATA if the record lacks a quantity that the format must have,
 * and with ENOMSG if the data is invalid or settling and the format cannot say so.
 */
const uint8_t *navtty_encoder_encode(struct navtty_encoder *encoder,
				     const struct navtty_record *record, size_t *size);

/* The most that one call gives for a vessel's usual values, for budgeting a line */
size_t navtty_encoder_get_max_size(const struct navtty_encoder *encoder);

enum navtty_use {
	NAVTTY_USE_NONE = 0,
	NAVTTY_USE_OPTIONAL = 1,
	NAVTTY_USE_REQUIRED = 2,
	NAVTTY_USE_ZEROED = 3,	/* optional, and some record lacked it, so 0 went out */
};

enum navtty_use navtty_encoder_get_use(const struct navtty_encoder *encoder, int quantity);

/*
 * Converters gather the quantities that arrive in separate telegrams, and
 * encode them once per cycle of the source.
 */

struct navtty_converter;

/* The encoder stays the caller's and must outlive the converter. */
struct navtty_converter *navtty_converter_new(struct navtty_encoder *encoder);
void navtty_converter_free(struct navtty_converter *converter);

/*
 * Returns the bytes that are due, which may be none, valid until the next call;
 * or fails as navtty_encoder_encode() does. A NULL record ends the input.
 */
const uint8_t *navtty_converter_add(struct navtty_converter *converter,
				    const struct navtty_record *record, size_t *size);

/*
 * Sources
 */

struct navtty_source;

/*
 * @name is one of
 *   /dev/navttyN           a port of the module
 *   netlink[:N]            the module's frames, of one port or of all
 *   /dev/ttyS0[,115200[,8N1]]  a plain tty, read and stamped in user space
 *   udp:[ADDRESS:]PORT     datagrams; a multicast address is joined
 *   tcp:HOST:PORT          a server to connect to
 *   a file, or - for standard input
 */
struct navtty_source *navtty_source_open(const char *name, const char *formats);
void navtty_source_close(struct navtty_source *source);

/*
 * Returns 1 with a record of any type, 0 at the end of the input, or -1. If
 * none comes within @timeout_ms (-1 for no limit) it fails with EAGAIN, and
 * with EINTR on a signal.
 */
int navtty_source_read(struct navtty_source *source, const struct navtty_record **record,
		       int timeout_ms);

/* For poll(): after a read has failed with EAGAIN, readable when the next may succeed */
int navtty_source_get_fd(const struct navtty_source *source);

/* Send bytes to the sensor, without blocking. Returns how many were taken. */
ssize_t navtty_source_write(struct navtty_source *source, const void *bytes, size_t size);

/*
 * The module's ports and clock
 */

/*
 * Recordings
 */

/*
 * Vessel state
 */

/*
 * Status words
 */

/*
 * Alerts
 */

/*
 * Simulation
 */

/*
 * Configuration and the running vessel
 */

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* NAVTTY_H */
