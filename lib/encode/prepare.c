// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Brings a record's quantities into the form that one format wants. */
#include <math.h>

#include "../text.h"
#include "core/accept.h"
#include "core/scan.h"
#include "encode.h"
#include "error.h"
#include "vessel/geometry.h"

/* These have no nearest value that would be any use. */
#define NEVER_SATURATED	(NT_Q(LAT_DEG) | NT_TIMES)

static s64 wrap(s64 angle, s64 lowest)
{
	return (angle % NT_CIRCLE - lowest + NT_CIRCLE) % NT_CIRCLE + lowest;
}

static int bring_into_range(struct nt_sample *sample)
{
	for (u64 left = sample->present; left;) {
		unsigned int quantity = nt_take_quantity(&left);
		const struct nt_range *range = &nt_ranges[quantity];
		s64 *value = &sample->value[quantity];

		if (*value >= range->low && *value <= range->high)
			continue;
		if (BIT_ULL(quantity) & NEVER_SATURATED)
			return nt_fail(ERANGE, "%s cannot be %g", navtty_quantity_name((int)quantity),
				       (double)*value / NAVTTY_UNIT);
		if (range->high == NT_CIRCLE - 1 || quantity == NAVTTY_Q_LON_DEG)
			*value = wrap(*value, range->low);
		else
			*value = *value < range->low ? range->low : range->high;
	}
	return 0;
}

int nt_convert_roll(struct nt_sample *sample, unsigned int kind)
{
	double roll = (double)sample->value[NAVTTY_Q_ROLL_DEG] / NAVTTY_UNIT;
	double pitch = (double)sample->value[NAVTTY_Q_PITCH_DEG] / NAVTTY_UNIT;

	if (!kind || !sample->roll_kind || kind == sample->roll_kind ||
	    !nt_sample_has(sample, NAVTTY_Q_ROLL_DEG))
		return 0;
	if (!nt_sample_has(sample, NAVTTY_Q_PITCH_DEG)) {
		sample->present &= ~NT_Q(ROLL_DEG);
		return sample->health >= NAVTTY_HEALTH_DEGRADED ? 0 :
		       nt_fail(ENODATA, "pitch_deg is needed to convert the kind of roll");
	}
	roll = kind == NAVTTY_ROLL_EULER ? nt_euler_roll(roll, pitch) :
					   nt_horizontal_roll(roll, pitch);
	sample->value[NAVTTY_Q_ROLL_DEG] = llround(roll * NAVTTY_UNIT);
	sample->roll_kind = kind;
	return 0;
}

static void take_arrival_time(struct nt_sample *sample, const struct navtty_record_header *header)
{
	s64 valid_ns = header->utc_ns - header->latency_ns, date_ns = nt_midnight_of(valid_ns);
	s64 leap_ns = header->flags & NAVTTY_FLAG_LEAP_SECOND ? NAVTTY_UNIT : 0;

	if (header->clock_state == NAVTTY_CLOCK_NONE)
		return;
	if (!nt_sample_has(sample, NAVTTY_Q_TIME_OF_DAY_S)) {
		nt_sample_set(sample, NAVTTY_Q_TIME_OF_DAY_S, valid_ns - date_ns + leap_ns);
		nt_sample_set(sample, NAVTTY_Q_DATE_S, date_ns);
	} else if (!nt_sample_has(sample, NAVTTY_Q_DATE_S)) {
		/* The day that puts the telegram's time nearest to its arrival */
		nt_sample_set(sample, NAVTTY_Q_DATE_S,
			      nt_midnight_of(valid_ns - sample->value[NAVTTY_Q_TIME_OF_DAY_S] +
					     NT_DAY_NS / 2));
	}
}

/* The finest step in which a table writes the time of day, or @step_ns if that is finer */
static s64 time_step_ns(const struct nt_field *field, u64 options, s64 step_ns)
{
	for (; field && field->coding; field++) {
		s64 count_ns = (field->scale ? field->scale : NT_ONE) >> NT_SCALE_SHIFT;

		if ((field->quantity != NAVTTY_Q_TIME_OF_DAY_S && field->quantity < NT_SECOND) ||
		    !nt_applies(field->when, options))
			continue;
		count_ns /= nt_powers_of_ten[min_t(u8, field->decimals, NT_NANO_DIGITS)];
		if (field->coding == NT_FLOAT || count_ns < 1 || NAVTTY_UNIT % count_ns)
			count_ns = 1;
		step_ns = step_ns ? min(step_ns, count_ns) : count_ns;
	}
	return step_ns;
}

/* Rounded as a whole, so that 23:59:59.999 carries into the date. */
static void round_time(struct nt_sample *sample, const struct nt_format *format, u64 options)
{
	s64 *time_ns = &sample->value[NAVTTY_Q_TIME_OF_DAY_S];
	s64 day_ns = *time_ns >= NT_DAY_NS ? NT_DAY_NS + NAVTTY_UNIT : NT_DAY_NS;
	s64 step_ns = time_step_ns(format->fields, options, 0);

	for (const struct nt_block *block = format->blocks; block && block->fields; block++)
		step_ns = time_step_ns(block->fields, options, step_ns);
	if (!step_ns || !nt_sample_has(sample, NAVTTY_Q_TIME_OF_DAY_S))
		return;
	*time_ns = (*time_ns + step_ns / 2) / step_ns * step_ns;
	if (*time_ns >= day_ns) {
		*time_ns = 0;
		sample->value[NAVTTY_Q_DATE_S] += NT_DAY_NS;
	}
}

int nt_prepare_sample(struct nt_sample *sample, const struct navtty_record *record,
		      const struct nt_format *format, u64 options)
{
	unsigned int roll_kind = nt_format_roll_kind(format, options);
	u64 required, wanted = nt_format_quantities(format, options, &required);

	nt_record_to_sample(record, sample);
	if (!record->has_roll_kind)
		sample->roll_kind = roll_kind;
	take_arrival_time(sample, &record->header);
	if (bring_into_range(sample))
		return -1;
	nt_derive(sample, wanted);
	round_time(sample, format, options);
	return wanted & NT_Q(ROLL_DEG) ? nt_convert_roll(sample, roll_kind) : 0;
}
