// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a telegram's fields add up to: ranges, time and health. */
#include "accept.h"
#include "calendar.h"

#define UNITS(count)		((count) * NAVTTY_UNIT)
#define DIRECTIONS		(NT_Q(HEADING_DEG) | NT_Q(HEADING_MAGNETIC_DEG) | NT_Q(COURSE_DEG))

/* A full circle that was rounded, or sent in radians, can be this much too large. */
#define CIRCLE_SLACK		(NAVTTY_UNIT / 200)

#define PART(part)		((part) - NT_YEAR)
#define PART_BIT(part)		BIT(PART(part))
#define DATE_PARTS		(PART_BIT(NT_YEAR) | PART_BIT(NT_MONTH) | PART_BIT(NT_DAY))
#define CLOCK_PARTS		(PART_BIT(NT_HOUR) | PART_BIT(NT_MINUTE) | PART_BIT(NT_SECOND))

void nt_decode_impossible(struct nt_decode *decode)
{
	decode->sample->flags |= NAVTTY_FLAG_IMPOSSIBLE;
	decode->malformed |= decode->strict;
}

void nt_decode_set(struct nt_decode *decode, unsigned int quantity, s64 value)
{
	if (quantity >= NT_YEAR) {
		decode->parts[PART(quantity)] = value;
		decode->parts_present |= PART_BIT(quantity);
		return;
	}
	if (BIT_ULL(quantity) & DIRECTIONS && value >= NT_CIRCLE &&
	    value <= NT_CIRCLE + CIRCLE_SLACK)
		value = 0;
	if (value >= nt_ranges[quantity].low && value <= nt_ranges[quantity].high) {
		nt_sample_set(decode->sample, quantity, value);
	} else {
		decode->missing |= BIT_ULL(quantity);
		nt_decode_impossible(decode);
	}
}

void nt_accept_unusual(struct nt_decode *decode, const struct nt_field *field, s64 value)
{
	if (field->flags & NT_FALLBACK && field->quantity < NT_QUANTITY_COUNT &&
	    nt_sample_has(decode->sample, field->quantity))
		return;
	if (field->flags & NT_FULL_CIRCLE && value > NT_CIRCLE / 2 && value <= NT_CIRCLE)
		value -= NT_CIRCLE;
	else if (field->flags & NT_FULL_CIRCLE && value < -NT_CIRCLE / 2 && value >= -NT_CIRCLE)
		value += NT_CIRCLE;
	if (field->flags & NT_HALF_CIRCLE && value < 0 && value >= -NT_CIRCLE)
		value += NT_CIRCLE;

	if (field->limit && (value > UNITS(field->limit) || value < -UNITS(field->limit)))
		nt_decode_impossible(decode);
	else
		nt_decode_set(decode, field->quantity, value);
}

void nt_accept_no_value(struct nt_decode *decode, const struct nt_field *field,
			const struct nt_token *token)
{
	if (token->kind != NT_TOKEN_ABSENT)
		nt_decode_impossible(decode);
	if (!(field->flags & NT_OPTIONAL) && field->quantity < NT_QUANTITY_COUNT)
		decode->missing |= BIT_ULL(field->quantity);
}

void nt_decode_status(struct nt_decode *decode, enum navtty_health health, u64 voids)
{
	if (health == NAVTTY_HEALTH_INVALID && voids) {
		decode->partly_invalid = true;
		health = NAVTTY_HEALTH_DEGRADED;
	} else if (health == NAVTTY_HEALTH_INVALID) {
		voids = NT_MEASUREMENTS;
	}
	decode->voided |= voids;
	if (health > decode->sample->health)
		decode->sample->health = health;
}

void nt_decode_codes(struct nt_decode *decode, const struct nt_field *field, u64 count)
{
	bool flags = field->flags & NT_FLAGS, matched = false, judges = false;

	for (const struct nt_code *code = field->codes; code->name; code++) {
		bool invalid = code->health == NAVTTY_HEALTH_INVALID;

		if (code->health && nt_applies(code->when, decode->options))
			judges = true;
		if (!nt_code_matches(code, count, decode->options))
			continue;
		nt_decode_status(decode, code->health,
				 code->voids || !invalid ? code->voids : field->covers);
		decode->sample->aiding |= code->aiding;
		if (!flags)
			return;
		matched = true;
	}
	if (!matched && field->flags & NT_CLOSED)
		decode->malformed = true;
	else if (flags && judges)
		nt_decode_status(decode, NAVTTY_HEALTH_OK, 0);
	else if (judges)
		nt_decode_status(decode, NAVTTY_HEALTH_DEGRADED, 0);	/* an unlisted status */
}

void nt_decode_report_count(struct nt_decode *decode, const char *name, s64 count)
{
	const struct nt_field field = { .coding = NT_INT, .name = name };
	struct nt_token token;

	nt_token_from_count(&token, count);
	if (decode->visitor)
		decode->visitor->field(decode, &field, &token);
}

void nt_decode_report_text(struct nt_decode *decode, const char *name, const u8 *text, u32 size)
{
	const struct nt_field field = { .coding = NT_STRING, .name = name };
	const struct nt_token token = { .kind = NT_TOKEN_TEXT, .text = text, .whole = size };

	if (decode->visitor)
		decode->visitor->field(decode, &field, &token);
}

/* U32_MAX if the part is no whole number that a calendar could hold */
static u32 whole_part(const struct nt_decode *decode, enum nt_time_part part)
{
	s64 value = decode->parts[PART(part)];
	u32 whole, fraction;

	if (value < 0 || value > UNITS(100000))
		return U32_MAX;
	whole = div_u64_rem(value, NAVTTY_UNIT, &fraction);
	return fraction ? U32_MAX : whole;
}

static void join_date(struct nt_decode *decode)
{
	u32 year = whole_part(decode, NT_YEAR);
	u32 month = whole_part(decode, NT_MONTH);
	u32 day = whole_part(decode, NT_DAY);

	/* Zeros are how a sensor says that it has no date yet. */
	if (!month && !day)
		return;
	if (year < 100)
		year += year < 80 ? 2000 : 1900;
	if (nt_date_is_valid(year, month, day))
		nt_decode_set(decode, NAVTTY_Q_DATE_S,
			      nt_days_from_date(year, month, day) * NT_DAY_NS);
	else
		nt_decode_impossible(decode);
}

static void join_clock(struct nt_decode *decode, s64 fraction_ns)
{
	u32 hour = whole_part(decode, NT_HOUR), minute = whole_part(decode, NT_MINUTE);
	s64 second_ns = decode->parts[PART(NT_SECOND)];
	s64 minute_ns = UNITS(hour == 23 && minute == 59 ? 61 : 60);

	if (hour > 23 || minute > 59 || second_ns < 0 || second_ns >= minute_ns)
		nt_decode_impossible(decode);
	else
		nt_decode_set(decode, NAVTTY_Q_TIME_OF_DAY_S,
			      UNITS(hour * 3600 + minute * 60) + second_ns + fraction_ns);
}

static void split_unix_time(struct nt_decode *decode, s64 fraction_ns)
{
	s64 time_ns = decode->parts[PART(NT_UNIX_TIME)];
	s64 date_ns = div64_s64(time_ns, NT_DAY_NS) * NT_DAY_NS;

	if (time_ns < 0) {
		nt_decode_impossible(decode);
		return;
	}
	nt_decode_set(decode, NAVTTY_Q_DATE_S, date_ns);
	nt_decode_set(decode, NAVTTY_Q_TIME_OF_DAY_S, time_ns - date_ns + fraction_ns);
}

static void join_time(struct nt_decode *decode)
{
	unsigned int present = decode->parts_present;
	s64 fraction_ns = present & PART_BIT(NT_FRACTION) ? decode->parts[PART(NT_FRACTION)] : 0;

	if ((present & DATE_PARTS) == DATE_PARTS)
		join_date(decode);
	if (fraction_ns < 0 || fraction_ns >= NAVTTY_UNIT)
		nt_decode_impossible(decode);
	else if ((present & CLOCK_PARTS) == CLOCK_PARTS)
		join_clock(decode, fraction_ns);
	else if (present & PART_BIT(NT_UNIX_TIME))
		split_unix_time(decode, fraction_ns);
}

static void settle_health(struct nt_decode *decode)
{
	struct nt_sample *sample = decode->sample;
	u64 subject = decode->missing & NT_MEASUREMENTS ? NT_MEASUREMENTS : U64_MAX;

	/* Half a position is what is left of a damaged sentence. */
	if (decode->missing & NT_POSITION && sample->present & NT_POSITION)
		nt_decode_status(decode, NAVTTY_HEALTH_DEGRADED, 0);
	decode->voided &= sample->present;
	sample->present &= ~decode->voided;

	if (sample->flags & NAVTTY_FLAG_IMPOSSIBLE)
		nt_decode_status(decode, NAVTTY_HEALTH_DEGRADED, 0);
	/* A sensor that says it is settling has explained why it sends nothing. */
	if (sample->health != NAVTTY_HEALTH_SETTLING &&
	    ((decode->missing && !(sample->present & subject)) ||
	     (decode->partly_invalid && !(sample->present & NT_MEASUREMENTS))))
		sample->health = NAVTTY_HEALTH_INVALID;
}

bool nt_decode(struct nt_decode *decode)
{
	const struct nt_format *format = decode->format;

	nt_decode_reset(decode);
	if (format->decode)
		format->decode(decode);
	else if (!format->fields)
		return true;
	else if (format->framing == NT_SENTENCE)
		nt_decode_sentence(decode, format->fields);
	else if (format->framing == NT_LINE)
		nt_decode_line(decode, format->fields);
	else
		nt_decode_binary(decode, format->fields, decode->data, decode->size);

	if (decode->parts_present)
		join_time(decode);
	settle_health(decode);
	return !decode->malformed;
}
