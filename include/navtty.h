/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * libnavtty: decoded, time-stamped telegrams of marine navigation sensors.
 *
 * A function that fails returns -1 or NULL, sets errno, and leaves a sentence
 * for navtty_last_error(). An object belongs to one thread at a time. Every
 * free and close function accepts NULL. Quantities, record types and the other
 * constants are those of <linux/navtty.h>.
 *
 * Later versions add values to every enum, and members to the end of every
 * structure. Expect numbers that you do not know, and let the library make
 * any structure that a function takes without its size.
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
 * unknown name fails with EINVAL, as in every function that ends in _by_name.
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

/* The format's name, or "rejected", "loss", "pulse", "clock", "line" or "unknown" */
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

/* The arrival, and how long before it the data was valid. A missing sensor time follows from both. */
void navtty_record_set_utc(struct navtty_record *record, int64_t utc_ns);
void navtty_record_set_latency(struct navtty_record *record, int32_t latency_ns);

/* Set the arrival, and the date and time of day that a telegram will carry, to the same instant. */
void navtty_record_set_time(struct navtty_record *record, int64_t utc_ns);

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
int navtty_record_close_container(struct navtty_record *record);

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
 * options it takes talker=XX, zda=yes (add a ZDA) and mux=yes (Lodestar multiplex),
 * whose packets take mid=N, sid=N and timestamp=yes.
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
 * or fails as navtty_encoder_encode() does. A NULL record ends the cycle, for a
 * pause or the end of the input.
 */
const uint8_t *navtty_converter_add(struct navtty_converter *converter,
				    const struct navtty_record *record, size_t *size);

/*
 * Sources
 */

struct navtty_source;
struct navtty_clock;

/*
 * @name is one of
 *   /dev/navttyN           a port of the module; @formats, if given, are set on it
 *   netlink[:N]            the module's records, of one port or of all
 *   /dev/ttyS0[,BAUD[,8N1]]  a plain tty, held exclusively and stamped in user space.
 *                          With "auto" for BAUD it tries settings until frames come.
 *   udp:[ADDRESS:]PORT     datagrams; ADDRESS is 127.0.0.1 unless given
 *   udp:GROUP:PORT,INTERFACE   multicast, joined on the interface with that name or address
 *   udp-to:HOST:PORT       a sensor to write to, and the datagrams that it sends back
 *   tcp:HOST:PORT          a server to connect to, which may take five seconds
 *   daemon:PORT[,SOCKET]   a port of a running navttyd, by its name
 *   a file, or - for standard input: raw bytes, a logger's text, a recording, or a
 *                          pcap or pcapng capture of UDP
 *
 * An IPv6 address stands in brackets. A tty that another process holds fails
 * with EBUSY, and the message names the process.
 */
struct navtty_source *navtty_source_open(const char *name, const char *formats);

/*
 * Put the line discipline on the tty "DEVICE[,BAUD[,8N1]]", exclusively, lower its FIFO
 * trigger or USB latency timer as far as it goes, and read the new /dev/navttyN. Closing
 * the source detaches. Fails with EPROTONOSUPPORT if the module cannot be had.
 */
struct navtty_source *navtty_source_attach(const char *name, const char *formats);
void navtty_source_close(struct navtty_source *source);

/*
 * Returns 1 with a record of any type, 0 at the end of the input (a hang-up or an
 * unplug too), or -1. If none comes within @timeout_ms (-1 for no limit) it fails
 * with EAGAIN, and with EINTR on a signal. A serial port starts with a line record.
 */
int navtty_source_read(struct navtty_source *source, const struct navtty_record **record,
		       int timeout_ms);

/* For poll(): after a read has failed with EAGAIN, readable when the next may succeed */
int navtty_source_get_fd(const struct navtty_source *source);

/* Take no more input. Reads then give the bytes that were held back, and the end. */
void navtty_source_finish(struct navtty_source *source);

/*
 * Send bytes to the sensor, without blocking. Returns how many were taken.
 * Over UDP they go to the sender of the last datagram.
 */
ssize_t navtty_source_write(struct navtty_source *source, const void *bytes, size_t size);

int navtty_source_set_formats(struct navtty_source *source, const char *formats);

/*
 * Set NAVTTY_A_LATENCY_NS, _IDLE_MS, _INTERRUPT_STAMPS, or the batching with _FIFO_TRIGGER
 * or _TIMER_US, in the module or in user space. NAVTTY_A_PORT is the number in the records
 * of a source that is not the module's; it starts as 0.
 */
int navtty_source_set(struct navtty_source *source, int attribute, int64_t value);

/*
 * Take UTC from @clock, which must outlive the source. Until then, a source that
 * stamps in user space has a clock of its own. Other sources ignore this.
 */
void navtty_source_set_clock(struct navtty_source *source, struct navtty_clock *clock);

/* The N of /dev/navttyN, or -1 for any other source */
int navtty_source_get_port(const struct navtty_source *source);

/* False for a regular file, which never has to wait */
bool navtty_source_is_live(const struct navtty_source *source);

/* How much of a regular file has been read, from 0 to 1; else -1 */
double navtty_source_get_progress(const struct navtty_source *source);

/* NULL if it is no serial port. Like the texts below, valid until the next read. */
const struct navtty_line *navtty_source_get_line(const struct navtty_source *source);

/* Where a port's records come from and how they were read, or with -1 the source's own */
const char *navtty_source_get_name(struct navtty_source *source, int port);
const char *navtty_source_get_formats(struct navtty_source *source, int port);

/* NAVTTY_COUNTER_RX_BYTES, _TX_BYTES, _FRAMES, _REJECTED_BYTES, _CHECKSUM_ERRORS, _LOST_RECORDS */
uint64_t navtty_source_get_counter(const struct navtty_source *source, int counter);
uint64_t navtty_source_get_rejected_bytes(const struct navtty_source *source, int reject_reason);

/* While no frame has come: a sentence on what the bytes look like. Afterwards NULL. */
const char *navtty_source_diagnose(struct navtty_source *source);

/* What the user should know and no record says, such as that a file was cut off; or NULL */
const char *navtty_source_get_warning(const struct navtty_source *source);

/* As "115200 8N1, FIFO trigger 1", valid until this thread's next call */
const char *navtty_line_describe(const struct navtty_line *line);

/*
 * Find the baud rate, character format and telegram formats on a tty by listening
 * for up to @timeout_ms. @name becomes "DEVICE,BAUD,8N1" and @formats a list of
 * format names; free() both. Fails with ENODATA and a diagnosis. To do this without
 * blocking, read "DEVICE,auto" up to its first frame.
 */
int navtty_probe(const char *device, int timeout_ms, char **name, char **formats);

/*
 * The module's ports and clock
 */

/*
 * A name is one word, for JSON and options; a text is a sentence for a person.
 * @warning is a single bit. An unknown number gives NULL, and an unknown name -1.
 */
const char *navtty_pps_mode_name(int mode);
int navtty_pps_mode_by_name(const char *name);
const char *navtty_clock_reason_name(int reason);
const char *navtty_clock_reason_text(int reason);
const char *navtty_clock_warning_name(unsigned int warning);
const char *navtty_clock_warning_text(unsigned int warning);

struct navtty_module;

/* One message of the module about a port or the clock, valid until the module's next call */
struct navtty_info;

/* Fails with EPROTONOSUPPORT if the module is not loaded. */
struct navtty_module *navtty_module_open(void);
void navtty_module_close(struct navtty_module *module);

/* Store up to @capacity port numbers, and return how many ports there are. */
int navtty_module_list_ports(struct navtty_module *module, int *ports, size_t capacity);
const struct navtty_info *navtty_module_get_port(struct navtty_module *module, int port);
const struct navtty_info *navtty_module_get_clock(struct navtty_module *module);

/*
 * The first call joins the group "events", and returns a descriptor for poll(). Each read
 * then takes one event without blocking, or fails with EAGAIN; with ENOBUFS if some were lost.
 */
int navtty_module_listen(struct navtty_module *module);
const struct navtty_info *navtty_module_read_event(struct navtty_module *module);

/* enum navtty_command */
int navtty_info_get_command(const struct navtty_info *info);

/* These take an enum navtty_attribute, and return false or NULL if it is absent. */
bool navtty_info_get(const struct navtty_info *info, int attribute, int64_t *value);
const char *navtty_info_get_text(const struct navtty_info *info, int attribute);

const struct navtty_line *navtty_info_get_line(const struct navtty_info *info);
const struct navtty_clock_status *navtty_info_get_clock(const struct navtty_info *info);
uint64_t navtty_info_get_counter(const struct navtty_info *info, int counter);
const char *navtty_counter_name(int counter);

/* One line of JSON, with its newline */
const char *navtty_info_to_json(const struct navtty_info *info);

/*
 * A clock is the module's (open), or one in user space (new) that learns from the time
 * sentences of the sources that are given it. Threads may share one.
 */
struct navtty_clock *navtty_clock_open(void);
struct navtty_clock *navtty_clock_new(void);
void navtty_clock_close(struct navtty_clock *clock);

/* Set NAVTTY_A_PULSE_PORT, _SENTENCE_PORT, _PPS_MODE or _CORRECT_ROLLOVER. */
int navtty_clock_set(struct navtty_clock *clock, int attribute, int64_t value);

/* @size is that of the caller's structure. */
int navtty_clock_get_status(struct navtty_clock *clock, struct navtty_clock_status *status,
			    size_t size);

/*
 * Take the pulses of a /dev/ppsN, with the kernel's own stamps, in a thread that lasts as long
 * as the clock. An edge is dropped if the host clock was stepped while it was on its way.
 * The pulse port becomes NAVTTY_PORT_EXTERNAL. A second call replaces the device, and NULL
 * ends the relay.
 */
int navtty_clock_relay(struct navtty_clock *clock, const char *pps_device);

/* CLOCK_MONOTONIC_RAW, on which every stamp is */
int64_t navtty_now_ns(void);

/*
 * Recordings
 *
 * A recorder writes nanosecond pcap files from threads of its own, so no call but
 * add_path and close waits for a disk. navtty_source_open() reads them.
 */

struct navtty_recorder;

struct navtty_recorder *navtty_recorder_new(void);

/* Writes what is queued. Fails if any disk lost any record. */
int navtty_recorder_close(struct navtty_recorder *recorder);

/*
 * Start a new file at each multiple of @seconds of UTC, and before one would pass @bytes.
 * 0 is no limit. Call it before adding paths.
 */
void navtty_recorder_set_rotation(struct navtty_recorder *recorder, unsigned int seconds,
				  uint64_t bytes);

/*
 * Add one of at most two copies: a directory, in which files are named by their time; a file
 * that does not exist yet, to whose name rotation adds the time; or - for standard output.
 */
int navtty_recorder_add_path(struct navtty_recorder *recorder, const char *path);

/* Each file starts with every port's name, formats and last line record, and the last clock. */
int navtty_recorder_describe_port(struct navtty_recorder *recorder, int port, const char *name,
				  const char *formats);

/*
 * Queue a record of any type as one of @port, or of its own if that is -1. What a full
 * queue or a failing disk drops is marked by a loss record when writing resumes.
 */
int navtty_recorder_write(struct navtty_recorder *recorder, int port,
			  const struct navtty_record *record);

/* The same for an event that no source gave, stamped now, such as a loss for an unplug */
int navtty_recorder_write_event(struct navtty_recorder *recorder, int port, int type,
				const void *event, size_t size);

/* Make writes wait for room in the queue, as suits input that can wait. */
void navtty_recorder_set_patient(struct navtty_recorder *recorder, bool patient);

/* NULL while all is well; else which path is losing records and why, for an alert */
const char *navtty_recorder_get_fault(struct navtty_recorder *recorder);

/*
 * Tables and logs: each returns one line, valid until this thread's next call
 */

/* The columns are the same for every format, and later versions only add to their end. */
const char *navtty_csv_heading(size_t *size);
const char *navtty_record_to_csv(const struct navtty_record *record, size_t *size);

/* As OpenRVDAS logs it: "[ID ]TIME TEXT". Fails with ENODATA if the record has no UTC. */
const char *navtty_record_to_log_line(const struct navtty_record *record, const char *id,
				      size_t *size);

/*
 * Vessel state
 *
 * Merges sensors and gives the vessel's motion at any instant and any point of
 * the hull. Times are nanoseconds on one clock of the caller's choice. Lever
 * arms run from the reference point: x forward, y starboard, z down.
 */

struct navtty_vessel;

#define NAVTTY_POINT_REFERENCE	0
#define NAVTTY_POINT_NONE	(-1)

struct navtty_vessel *navtty_vessel_new(void);
void navtty_vessel_free(struct navtty_vessel *vessel);

/* These return the number that the other calls take. Names are unique, in any letter case. */
int navtty_vessel_add_sensor(struct navtty_vessel *vessel, const char *name);
int navtty_vessel_add_point(struct navtty_vessel *vessel, const char *name, double x_m, double y_m,
			    double z_m);
int navtty_vessel_find_point(const struct navtty_vessel *vessel, const char *name);

/* The angles that the sensor reads when the vessel is level and heads north */
int navtty_vessel_set_mounting(struct navtty_vessel *vessel, int sensor, double roll_deg,
			       double pitch_deg, double heading_deg);
int navtty_vessel_set_lever_arm(struct navtty_vessel *vessel, int sensor, double x_m, double y_m,
				double z_m);

/* How old the data is at its first byte, on top of the record's own latency_ns */
int navtty_vessel_set_latency(struct navtty_vessel *vessel, int sensor, int64_t latency_ns);

/* Older data is left out. With 0, the default, the limit follows the sensor's rate. */
int navtty_vessel_set_stale_limit(struct navtty_vessel *vessel, int sensor, int64_t limit_ns);

/* Attitude and heave are carried this far past their last sample: 0.2 s unless set. */
int navtty_vessel_set_extrapolation_limit(struct navtty_vessel *vessel, int64_t limit_ns);

/*
 * Quantities that belong together, such as latitude and longitude, form a group
 * and always come from one sensor. These name group 0, 1 and so on up to NULL,
 * and find a group by its name or by that of one of its quantities. The names
 * are the same in every version; the numbers need not be.
 */
const char *navtty_vessel_group_name(int group);
int navtty_vessel_group_by_name(const char *name);

/* Only these sensors supply the group, best first. The default is all, in the order added. */
int navtty_vessel_set_priority(struct navtty_vessel *vessel, int group, const int *sensors,
			       size_t count);

/* Take over the recent data of @old's sensors that have the same names, as after a reload. */
int navtty_vessel_inherit(struct navtty_vessel *vessel, const struct navtty_vessel *old);

/* Add a record whose first byte came at @time_ns. Anything but a frame is ignored. */
int navtty_vessel_add(struct navtty_vessel *vessel, int sensor, const struct navtty_record *record,
		      int64_t time_ns);

/*
 * Replace the contents of @record with the state of @point at @time_ns. Remote
 * heave is that of @remote_point, or a sensor's own with NAVTTY_POINT_NONE.
 *
 * What is stale is absent, and so are accelerations and delayed heave anywhere
 * but at their sensor. Health and aiding speak of the quantities that @encoder
 * uses, or of attitude if it is NULL. The record has no time of day: see
 * navtty_record_set_time().
 */
int navtty_vessel_get(const struct navtty_vessel *vessel, int64_t time_ns, int point,
		      int remote_point, const struct navtty_encoder *encoder,
		      struct navtty_record *record);

/*
 * Attitude at time t, and the heave of @point. Roll is an Euler angle, or as sent
 * if its kind is unknown. Returns enum navtty_health, or fails with ENODATA if roll
 * and pitch are not known then. An unknown heading or heave is NaN. Any of the
 * pointers may be NULL.
 */
int navtty_vessel_get_attitude(const struct navtty_vessel *vessel, int64_t time_ns, int point,
			       double *roll_deg, double *pitch_deg, double *heading_deg,
			       double *heave_up_m);

/* The sensor that supplies @group at @time_ns, or -1 with ENODATA */
int navtty_vessel_get_supplier(const struct navtty_vessel *vessel, int group, int64_t time_ns);

/* The worst enum navtty_health that the sensor still reports, or -1 with ENODATA if silent */
int navtty_vessel_get_sensor_health(const struct navtty_vessel *vessel, int sensor,
				    int64_t time_ns);

/*
 * Status words
 */

/* The name in lower case, such as "user_status", is the word's key in a record's detail. */
enum navtty_word {
	NAVTTY_WORD_SENSOR_STATUS_1 = 0,	/* OCTANS */
	NAVTTY_WORD_SENSOR_STATUS_2 = 1,
	NAVTTY_WORD_ALGORITHM_STATUS = 2,
	NAVTTY_WORD_SYSTEM_STATUS_1 = 3,
	NAVTTY_WORD_SYSTEM_STATUS_2 = 4,
	NAVTTY_WORD_SYSTEM_STATUS_3 = 5,
	NAVTTY_WORD_USER_STATUS = 6,
	NAVTTY_WORD_HIGH_LEVEL_STATUS = 7,
	NAVTTY_WORD_BIST_IMU = 8,		/* Lodestar */
	NAVTTY_WORD_BIST_COMMS = 9,
	NAVTTY_WORD_BIST_CCA = 10,
	NAVTTY_WORD_BIST_AHRS = 11,
	NAVTTY_WORD_BIST_AINS = 12,
};

/* The OCTANS products differ in some bits. Lodestar words ignore it. */
enum navtty_product {
	NAVTTY_PRODUCT_OCTANS = 0,
	NAVTTY_PRODUCT_SUBSEA = 1,
	NAVTTY_PRODUCT_NANO = 2,
};

/* A word may also be named without "_status", as in "user" or "sensor1". */
const char *navtty_word_name(int word);
int navtty_word_by_name(const char *name);
int navtty_product_by_name(const char *name);

/* A flag's name and its meaning in plain words, or NULL for a reserved bit */
const char *navtty_word_flag_name(int word, int product, int bit);
const char *navtty_word_flag_text(int word, int product, int bit);

/* The enum navtty_health that the word's value stands for */
int navtty_word_get_health(int word, int product, uint64_t value);

/* Write a verdict, and a line of plain words for each bit that is set. */
int navtty_word_explain(int word, int product, uint64_t value, FILE *stream);

/* The same for each status word in the record's detail. Returns how many there were. */
int navtty_record_explain_status(const struct navtty_record *record, int product, FILE *stream);

/*
 * Derives words as the instruments do: OCTANS sensor status 2, user and high
 * level status from the lower words, and the cumulative bits of a Lodestar.
 */
struct navtty_status;

struct navtty_status *navtty_status_new(int product);
void navtty_status_free(struct navtty_status *status);

/*
 * The word has had @value for @duration_ns more. Sensor status 1 counts towards
 * its thresholds at 400 Hz; for the other words the duration does not matter.
 * User and high level status cannot be set.
 */
int navtty_status_set(struct navtty_status *status, int word, uint64_t value, int64_t duration_ns);
uint64_t navtty_status_get(const struct navtty_status *status, int word);

/* A Lodestar's "GC RST" and "INS RST", which in that order release its latched bit */
void navtty_status_reset_gyrocompass(struct navtty_status *status);
void navtty_status_reset_ins(struct navtty_status *status);

/*
 * Alerts
 *
 * One list of alerts, reported on any number of ports, each with its own choice
 * of sentences. Every call acts at the time of the last navtty_alerts_advance().
 */

struct navtty_alerts;
struct navtty_alert_port;

#define NAVTTY_ALERT_ALR	0x1	/* ALR out, ACK in */
#define NAVTTY_ALERT_ALF	0x2	/* ALF, ALC and ARC out, ACN in */
#define NAVTTY_ALERT_HBT	0x4	/* HBT out; one that comes in is always supervised */

/* The values are ALF's letters. */
enum navtty_alert_state {
	NAVTTY_ALERT_NORMAL = 'N',
	NAVTTY_ALERT_UNACKNOWLEDGED = 'V',
	NAVTTY_ALERT_SILENCED = 'S',
	NAVTTY_ALERT_ACKNOWLEDGED = 'A',
	NAVTTY_ALERT_TRANSFERRED = 'O',
	NAVTTY_ALERT_RECTIFIED = 'U',
};

const char *navtty_alert_state_name(int state);

/* Free the ports before the list. */
struct navtty_alerts *navtty_alerts_new(void);
void navtty_alerts_free(struct navtty_alerts *alerts);

/* How long a warning stays unacknowledged until it is sent again: 60 s unless set, 0 for ever */
int navtty_alerts_set_escalation(struct navtty_alerts *alerts, int64_t period_ns);

/*
 * Returns the alert's number. Adding one again gives the same number and keeps
 * its state. @identifier is 1 to 999, 240 for a gyrocompass fault, and @instance
 * starts at 1. ALR has no instance: where it is used, let identifiers differ.
 */
int navtty_alerts_add(struct navtty_alerts *alerts, int identifier, int instance, const char *text);
int navtty_alerts_remove(struct navtty_alerts *alerts, int alert);

/* Run the timers up to @now_ns, on a clock that is never stepped. Sentences carry @utc_ns. */
void navtty_alerts_advance(struct navtty_alerts *alerts, int64_t now_ns, int64_t utc_ns);

/* When the next timer is due, or INT64_MAX */
int64_t navtty_alerts_get_deadline(const struct navtty_alerts *alerts);

/* Say whether the alert's cause is present. Saying the same again does nothing. */
int navtty_alerts_set_condition(struct navtty_alerts *alerts, int alert, bool raised);
int navtty_alerts_get_state(const struct navtty_alerts *alerts, int alert);

/* Acknowledge it on the spot. Fails with EALREADY if there is nothing to acknowledge. */
int navtty_alerts_acknowledge(struct navtty_alerts *alerts, int alert);

/* @sentences is a set of NAVTTY_ALERT_ALR, _ALF and _HBT. A NULL @talker is "HE". */
struct navtty_alert_port *navtty_alert_port_new(struct navtty_alerts *alerts,
						unsigned int sentences, const char *talker);
void navtty_alert_port_free(struct navtty_alert_port *port);

/* Act on an ACK, ACN or HBT, and refuse a rejected ACN. Returns whether it was one of them. */
bool navtty_alert_port_receive(struct navtty_alert_port *port, const struct navtty_record *record);

/* The sentences that wait to be sent, which may be none, valid until the list's next change */
const uint8_t *navtty_alert_port_take(struct navtty_alert_port *port, size_t *size);

enum navtty_heartbeat {
	NAVTTY_HEARTBEAT_NONE = 0,	/* none has come yet */
	NAVTTY_HEARTBEAT_OK = 1,
	NAVTTY_HEARTBEAT_FAULT = 2,	/* it says that its sender is not working normally */
	NAVTTY_HEARTBEAT_LOST = 3,
};

enum navtty_heartbeat navtty_alert_port_get_heartbeat(const struct navtty_alert_port *port);

/*
 * Simulation
 *
 * A vessel in a seaway, and a sensor on it. The motion depends only on the
 * settings and the time, so separate programs can simulate the same vessel.
 */

struct navtty_sim;

struct navtty_sim *navtty_sim_new(void);
void navtty_sim_free(struct navtty_sim *sim);

/* Apply one "NAME=VALUE", such as "roll=8" or "fault=60-90". */
int navtty_sim_set(struct navtty_sim *sim, const char *setting);

/* Write a line of help for each setting. */
void navtty_sim_describe(FILE *stream);

/*
 * Replace the contents of @record with what the sensor says, or with the truth,
 * at @utc_ns. Start-up and events count from @start_utc_ns; the motion does not.
 * While the sensor is silent, navtty_sim_read() fails with ENODATA.
 */
int navtty_sim_read(const struct navtty_sim *sim, int64_t start_utc_ns, int64_t utc_ns,
		    struct navtty_record *record);
int navtty_sim_get_truth(const struct navtty_sim *sim, int64_t utc_ns,
			 struct navtty_record *record);

/*
 * Sinks
 */

struct navtty_sink;

/*
 * @name is one of
 *   /dev/ttyS0[,BAUD[,8N1]]     a serial port, held exclusively
 *   udp:[HOST:]PORT[,INTERFACE] one datagram per write: unicast, broadcast or multicast
 *   iec450:GROUP[,INTERFACE]    IEC 61162-450; GROUP is a name such as NAVD, or HOST:PORT
 *   listen:[ADDRESS:]PORT       a TCP server, which hangs up on a client that falls behind
 *   pty[:LINK]                  a new pseudo-terminal, and a symbolic link to it
 *   file:PATH                   a file to append to, or - for standard output
 *
 * HOST and ADDRESS are 127.0.0.1 unless given.
 */
struct navtty_sink *navtty_sink_open(const char *name);

/* Gives the reader of a pseudo-terminal time to take what was written. */
void navtty_sink_close(struct navtty_sink *sink);

/* For a pseudo-terminal the path that its reader opens; else the name it was opened by */
const char *navtty_sink_get_name(const struct navtty_sink *sink);

/* Write all, waiting for room and for a pseudo-terminal's reader. A signal gives EINTR. */
int navtty_sink_write(struct navtty_sink *sink, const void *bytes, size_t size);

/*
 * Configuration and the running vessel
 */

/* Takes one line, with no newline. @priority is LOG_ERR, LOG_WARNING or LOG_INFO of syslog(3). */
typedef void navtty_log_fn(void *data, int priority, const char *message);

struct navtty_config;

/*
 * Read and check a vessel's file, or its contents, without touching any device
 * or network. Each error and warning goes to @log, if not NULL, as "FILE:LINE:
 * cause". navtty_last_error() has the first error.
 */
struct navtty_config *navtty_config_load(const char *path, navtty_log_fn *log, void *data);
struct navtty_config *navtty_config_parse(const char *name, const void *bytes, size_t size,
					  navtty_log_fn *log, void *data);
void navtty_config_free(struct navtty_config *config);

/*
 * A key's value or default. @section is as in the file: "mqtt" or "port gyro".
 * Without one they give NULL or false. Yes is the number 1 and no is 0.
 */
const char *navtty_config_get_text(const struct navtty_config *config, const char *section,
				   const char *key);
bool navtty_config_get_number(const struct navtty_config *config, const char *section,
			      const char *key, double *value);

/* Write a line for each port and output, and the load of each serial line. */
void navtty_config_describe(const struct navtty_config *config, FILE *stream);

/* The configured vessel, with no data yet. Its sensors are the ports, in the file's order. */
struct navtty_vessel *navtty_config_new_vessel(const struct navtty_config *config);

/*
 * An engine runs a configuration: ports, clock, outputs, alerts, recording and
 * the control socket. What can block is done in threads of its own, and what
 * fails is logged and tried again. Callbacks run only inside its calls.
 */
struct navtty_engine;

struct navtty_engine *navtty_engine_new(navtty_log_fn *log, void *data);
void navtty_engine_free(struct navtty_engine *engine);

/* Gives the time on a clock that is never stepped, and stores its UTC. */
typedef int64_t navtty_time_fn(void *data, int64_t *utc_ns);

/*
 * Run on the caller's clock, on which a record arrives when it is read. Call it
 * before configuring, and call navtty_engine_step() whenever that clock has moved.
 */
void navtty_engine_set_time(struct navtty_engine *engine, navtty_time_fn *time, void *data);

/* Takes the messages of "mqtt:" outputs and the status, without blocking. */
typedef void navtty_publish_fn(void *data, const char *topic, const void *bytes, size_t size,
			       bool retain);

void navtty_engine_set_publisher(struct navtty_engine *engine, navtty_publish_fn *publish,
				 void *data);

/*
 * Start, or change over: unchanged ports and outputs stay open and lose nothing.
 * On success the engine owns @config; on failure it runs on as it was.
 */
int navtty_engine_configure(struct navtty_engine *engine, struct navtty_config *config);

/* For poll(): readable when navtty_engine_step() has work */
int navtty_engine_get_fd(const struct navtty_engine *engine);

/* Do what is due, without waiting. */
int navtty_engine_step(struct navtty_engine *engine);

/* For "attitude at time t", on navtty_now_ns() or the caller's clock; valid until configured */
const struct navtty_vessel *navtty_engine_get_vessel(const struct navtty_engine *engine);

/* Clock, ports, outputs and alerts as one line of JSON, valid until the engine's next call */
const char *navtty_engine_get_status(struct navtty_engine *engine);

/* Acknowledge the alert with this identifier, or all with 0. */
int navtty_engine_acknowledge(struct navtty_engine *engine, int identifier);

/*
 * The same two of a running navttyd; free() the status. Its socket is @path,
 * else $NAVTTY_CONTROL, else NAVTTY_CONTROL_PATH. With no daemon there they
 * fail with ECONNREFUSED.
 */
#define NAVTTY_CONTROL_PATH	"/run/navtty/control"

char *navtty_daemon_get_status(const char *path);
int navtty_daemon_acknowledge(const char *path, int identifier);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* NAVTTY_H */
