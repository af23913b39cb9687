// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <jansson.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "json_input.h"

struct reader {
	struct navtty_record *record;
	char *problem;
};

static __printf(2, 3) int complain(struct reader *reader, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(reader->problem, JSON_PROBLEM_SIZE, format, args);
	va_end(args);
	for (char *c = reader->problem; *c; c++)
		if ((unsigned char)*c < ' ' || (unsigned char)*c > '~')
			*c = '?';
	return -1;
}

static int checked(struct reader *reader, int result)
{
	return result ? complain(reader, "%s", navtty_last_error()) : 0;
}

/* A sensor's bytes stand in JSON as the code points up to U+00FF. */
static int add_text(struct reader *reader, const char *key, const json_t *value)
{
	const unsigned char *in = (const unsigned char *)json_string_value(value);
	const unsigned char *end = in + json_string_length(value);
	char *bytes = malloc(json_string_length(value) + 1), *out = bytes;
	int result;

	if (!bytes)
		return complain(reader, "out of memory");
	for (; *in && *in < 0xc4; in += *in < 0x80 ? 1 : 2)
		*out++ = (char)(*in < 0x80 ? *in : in[0] << 6 | (in[1] & 0x3f));
	*out = '\0';
	if (in < end)
		result = complain(reader, "detail %s cannot hold %s", key ?: "text",
				  *in ? "a character that is no single byte" : "a NUL");
	else
		result = checked(reader, navtty_record_add_text(reader->record, key, bytes));
	free(bytes);
	return result;
}

static int add_detail(struct reader *reader, const char *key, json_t *value);

/* NOLINTNEXTLINE(misc-no-recursion): the library refuses to nest deeply */
static int add_members(struct reader *reader, json_t *container)
{
	const char *key;
	json_t *member;
	size_t index;

	json_object_foreach(container, key, member)
		if (add_detail(reader, key, member))
			return -1;
	json_array_foreach(container, index, member)
		if (add_detail(reader, NULL, member))
			return -1;
	return 0;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static int add_detail(struct reader *reader, const char *key, json_t *value)
{
	struct navtty_record *record = reader->record;

	switch (json_typeof(value)) {
	case JSON_OBJECT:
	case JSON_ARRAY:
		if (checked(reader, json_is_array(value) ? navtty_record_open_array(record, key) :
							   navtty_record_open_object(record, key)) ||
		    add_members(reader, value))
			return -1;
		return checked(reader, navtty_record_close_container(record));
	case JSON_STRING:
		return add_text(reader, key, value);
	case JSON_INTEGER:
		return checked(reader,
			       navtty_record_add_integer(record, key, json_integer_value(value)));
	case JSON_REAL:
		return checked(reader, navtty_record_add_number(record, key, json_real_value(value)));
	case JSON_NULL:
		return checked(reader, navtty_record_add_number(record, key, NAN));
	default:
		return checked(reader, navtty_record_add_integer(record, key, json_is_true(value)));
	}
}

static int read_word(struct reader *reader, const char *key, const json_t *value,
		     const char *(*name_of)(int), void (*set)(struct navtty_record *, int))
{
	const char *word = json_is_string(value) ? json_string_value(value) : "";
	char choices[JSON_PROBLEM_SIZE / 2], *end = choices;

	for (int number = 0; name_of(number); number++) {
		if (!strcasecmp(word, name_of(number))) {
			set(reader->record, number);
			return 0;
		}
		end = stpcpy(stpcpy(end, number ? ", " : ""), name_of(number));
	}
	*end = '\0';
	return complain(reader, "%s must be one of %s", key, choices);
}

static int read_aiding(struct reader *reader, json_t *list)
{
	int aiding = NAVTTY_AIDING_KNOWN;
	bool valid = json_is_array(list);
	json_t *item;
	size_t index;

	json_array_foreach(list, index, item) {
		const char *word = json_is_string(item) ? json_string_value(item) : "";

		if (!strcmp(word, "position"))
			aiding |= NAVTTY_AIDING_POSITION;
		else if (!strcmp(word, "speed"))
			aiding |= NAVTTY_AIDING_SPEED;
		else if (!strcmp(word, "heading"))
			aiding |= NAVTTY_AIDING_HEADING;
		else
			valid = false;
	}
	navtty_record_set_aiding(reader->record, aiding);
	return valid ? 0 : complain(reader, "aiding must be a list of position, speed and heading");
}

static int read_time(struct reader *reader, const char *key, const json_t *value,
		     int (*parse)(struct navtty_record *, const char *))
{
	if (!json_is_string(value))
		return complain(reader, "%s must be a string", key);
	if (parse(reader->record, json_string_value(value)))
		return complain(reader, "%s: %s", key, navtty_last_error());
	return 0;
}

static int read_latency(struct reader *reader, const json_t *value)
{
	if (!json_is_number(value) || fabs(json_number_value(value)) > NAVTTY_LATENCY_NS_MAX)
		return complain(reader, "latency_ns must be a number of at most 2 s");
	navtty_record_set_latency(reader->record, (int32_t)json_number_value(value));
	return 0;
}

static bool is_one_of(const char *word, const char *const *words)
{
	for (; *words; words++)
		if (!strcmp(word, *words))
			return true;
	return false;
}

static int read_member(struct reader *reader, const char *key, json_t *value)
{
	/* What a decoder says of a frame, and no telegram holds */
	static const char *const ignored[] = {
		"type", "checksum", "wrapper", "assumed", "impossible_value", "port", "sequence",
		"clock", "stamp_ns", "stamp_source", "stamp_uncertainty_ns", "utc_uncertainty_ns",
		NULL,
	};
	int quantity;

	if (json_is_null(value) || is_one_of(key, ignored))
		return 0;
	if (!strcmp(key, "detail"))
		return json_is_object(value) ? add_members(reader, value) :
					       complain(reader, "detail must be an object");
	if (!strcmp(key, "health"))
		return read_word(reader, key, value, navtty_health_name, navtty_record_set_health);
	if (!strcmp(key, "roll_kind"))
		return read_word(reader, key, value, navtty_roll_kind_name,
				 navtty_record_set_roll_kind);
	if (!strcmp(key, "aiding"))
		return read_aiding(reader, value);
	if (!strcmp(key, "sensor_time"))
		return read_time(reader, key, value, navtty_record_parse_sensor_time);
	if (!strcmp(key, "utc"))
		return read_time(reader, key, value, navtty_record_parse_utc);
	if (!strcmp(key, "latency_ns"))
		return read_latency(reader, value);

	quantity = navtty_quantity_by_name(key);
	if (quantity < 0) {
		complain(reader, "ignored an %s", navtty_last_error());
		return 0;
	}
	if (!json_is_number(value))
		return complain(reader, "%s must be a number", key);
	return checked(reader, navtty_record_set(reader->record, quantity, json_number_value(value)));
}

static enum json_outcome read_object(struct reader *reader, json_t *object)
{
	static const char *const no_frames[] = { "rejected", "loss", "pulse", "clock", "line", NULL };
	const char *type = json_string_value(json_object_get(object, "type"));
	const char *key;
	json_t *value;

	if (!json_is_object(object)) {
		complain(reader, "not a JSON object");
		return JSON_BAD;
	}
	if (type && is_one_of(type, no_frames))
		return JSON_NO_FRAME;
	navtty_record_clear(reader->record);
	if (type)
		navtty_record_set_format(reader->record, navtty_format_by_name(type));
	json_object_foreach(object, key, value)
		if (read_member(reader, key, value))
			return JSON_BAD;
	return JSON_FRAME;
}

enum json_outcome record_from_json(struct navtty_record *record, const char *text, size_t size,
				   char problem[JSON_PROBLEM_SIZE])
{
	struct reader reader = { record, problem };
	enum json_outcome outcome;
	json_error_t error;
	json_t *object = json_loadb(text, size, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error);

	problem[0] = '\0';
	if (!object) {
		complain(&reader, "not JSON at column %d: %s", error.column, error.text);
		return JSON_BAD;
	}
	outcome = read_object(&reader, object);
	json_decref(object);
	return outcome;
}
