// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds the number that a field is to hold. */
#include <math.h>
#include <stdarg.h>

#include "core/accept.h"
#include "encode.h"
#include "error.h"
#include "../text.h"

#define MINUTE_NS	(60 * NAVTTY_UNIT)

void nt_encode_fail(struct nt_encode *encode, int error, const char *format, ...)
{
	char message[256];
	va_list args;

	if (encode->error)
		return;
	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	encode->error = error;
	nt_fail(error, "%s: %s", encode->format->name, message);
}

const struct nt_node *nt_encode_find(const struct nt_encode *encode, const char *path)
{
	const struct nt_node *node = path ? nt_detail_find(encode->detail, encode->scope, path) : NULL;

	return node && node->kind != NT_NODE_NULL ? node : NULL;
}

void nt_encode_note_zero(struct nt_encode *encode, const struct nt_field *field)
{
	if (field->quantity == NT_UNIX_TIME || field->quantity == NT_SECOND)
		encode->zeroed |= NT_Q(TIME_OF_DAY_S);
	else if (field->quantity && field->quantity < NT_QUANTITY_COUNT)
		encode->zeroed |= BIT_ULL(field->quantity);
}

static bool has_fraction(const struct nt_field *table)
{
	for (; table->coding; table++)
		if (table->quantity == NT_FRACTION)
			return true;
	return false;
}

static bool date_part(const struct nt_sample *sample, const struct nt_field *field, s64 *value)
{
	struct nt_date date = nt_date_of(sample->value[NAVTTY_Q_DATE_S]);
	bool short_year = field->coding >= NT_UINT ? field->width == 1 :
						     (field->width ?: field->digits) == 2;

	if (field->coding == NT_DDMMYY && field->flags & NT_SWAPPED)
		*value = date.month * 10000 + date.day * 100 + date.year % 100;
	else if (field->coding == NT_DDMMYY)
		*value = date.day * 10000 + date.month * 100 + date.year % 100;
	else if (field->quantity == NT_YEAR)
		*value = short_year ? date.year % 100 : date.year;
	else
		*value = field->quantity == NT_MONTH ? date.month : date.day;
	*value *= NAVTTY_UNIT;
	return nt_sample_has(sample, NAVTTY_Q_DATE_S);
}

static bool time_part(const struct nt_sample *sample, const struct nt_field *field,
		      const struct nt_field *table, s64 *value)
{
	s64 time_ns = sample->value[NAVTTY_Q_TIME_OF_DAY_S];
	s64 minutes = min(time_ns, NT_DAY_NS - 1) / MINUTE_NS;
	s64 fraction_ns = has_fraction(table) ? time_ns % NAVTTY_UNIT : 0;

	if (field->quantity == NT_HOUR)
		*value = minutes / 60 * NAVTTY_UNIT;
	else if (field->quantity == NT_MINUTE)
		*value = minutes % 60 * NAVTTY_UNIT;
	else if (field->quantity == NT_SECOND)
		*value = time_ns - minutes * MINUTE_NS - fraction_ns;
	else if (field->quantity == NT_FRACTION)
		*value = fraction_ns;
	else if (nt_sample_has(sample, NAVTTY_Q_DATE_S))
		*value = sample->value[NAVTTY_Q_DATE_S] + time_ns - fraction_ns;
	else
		return false;
	return nt_sample_has(sample, NAVTTY_Q_TIME_OF_DAY_S);
}

static bool from_sample(const struct nt_encode *encode, const struct nt_field *field,
			const struct nt_field *table, s64 *value)
{
	const struct nt_sample *sample = &encode->sample;
	unsigned int quantity = field->quantity;

	if (field->coding == NT_DDMMYY || (quantity >= NT_YEAR && quantity <= NT_DAY))
		return date_part(sample, field, value);
	if (quantity >= NT_HOUR)
		return time_part(sample, field, table, value);
	*value = sample->value[quantity];
	return nt_sample_has(sample, quantity) &&
	       !(encode->blank && BIT_ULL(quantity) & NT_MEASUREMENTS);
}

/* In 1 / NAVTTY_UNIT */
static bool from_detail(struct nt_encode *encode, const struct nt_field *field, long double *value)
{
	const struct nt_node *node = nt_encode_find(encode, field->name);
	const char *text = nt_node_text(encode->detail, node);
	double real;

	if (!node)
		return false;
	if (field->coding == NT_LETTER && text && node->text.size == 1 && nt_is_printable(*text)) {
		*value = (long double)*text * NAVTTY_UNIT;
	} else if (field->coding == NT_LETTER || !nt_node_number(node, &real)) {
		nt_encode_fail(encode, EINVAL, "detail %s must be %s", field->name,
			       field->coding == NT_LETTER ? "one character" : "a number");
		return false;
	} else if (node->kind == NT_NODE_INTEGER || node->kind == NT_NODE_FIXED) {
		*value = (long double)node->integer * (node->kind == NT_NODE_FIXED ? 1 : NAVTTY_UNIT);
	} else {
		/* 1.005 is a little less in binary, and must still round up. */
		*value = (long double)real * NAVTTY_UNIT;
		if (field->coding != NT_FLOAT && !(field->flags & NT_SCIENTIFIC))
			*value = roundl(*value);
	}
	return true;
}

static bool is_direction(const struct nt_field *field)
{
	return field->quantity && field->quantity < NT_QUANTITY_COUNT &&
	       nt_ranges[field->quantity].high == NT_CIRCLE - 1;
}

static void to_counts(struct nt_counts *counts, const struct nt_field *field, u64 options)
{
	long double worth = (long double)(field->scale ? field->scale : NT_ONE) /
			    (1 << NT_SCALE_SHIFT);
	long double limit = (long double)field->limit * NAVTTY_UNIT;

	if (field->limit)
		counts->value = fmaxl(-limit, fminl(counts->value, limit));
	if ((worth < 0) != nt_field_flipped(field, options))
		counts->value = -counts->value;
	if (field->flags & NT_FULL_CIRCLE && counts->value < 0)
		counts->value += NT_CIRCLE;
	if (field->flags & NT_HALF_CIRCLE && 2 * counts->value > NT_CIRCLE)
		counts->value -= NT_CIRCLE;
	counts->circular = field->flags & NT_FULL_CIRCLE || is_direction(field);
	counts->circle = NT_CIRCLE / fabsl(worth);
	counts->value /= fabsl(worth);
}

struct nt_counts nt_encode_counts(struct nt_encode *encode, const struct nt_field *field,
				  const struct nt_field *table)
{
	struct nt_counts counts = {};
	s64 fixed = 0;
	u64 status;

	if (field->quantity || field->coding == NT_DDMMYY) {
		counts.present = from_sample(encode, field, table, &fixed);
		counts.value = counts.present ? fixed : 0;
	}
	if (!counts.present && field->quantity < NT_YEAR && !(field->quantity && encode->blank))
		counts.present = from_detail(encode, field, &counts.value);

	if (field->codes && !(counts.present && encode->keep_status) &&
	    nt_encode_status(encode, field, table, &status))
		return (struct nt_counts){ .present = true, .value = (s64)status };
	if (counts.present)
		to_counts(&counts, field, encode->options);
	else if (field->flags & NT_COUNTER)
		return (struct nt_counts){
			.present = true,
			.value = nt_low_bits(field->mark + encode->sequence, 8 * field->width),
		};
	else if (field->mark && !(field->flags & NT_MARKED))
		return (struct nt_counts){ .present = true, .value = field->mark };
	return counts;
}
