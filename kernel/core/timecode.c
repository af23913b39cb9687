// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "timecode.h"
#include "pulse.h"
#include "stamps.h"

#define DAY_S		86400LL
#define ROLLOVER_S	(1024 * 7 * DAY_S)
#define YEAR_S		(366 * DAY_S)
#define NOT_BEFORE_S	1735689600LL	/* 2025: this code is younger */
#define NOT_AFTER_S	7258118400LL	/* 2200: well within 64 bits of nanoseconds */

/* How long one sentence bears on the others */
#define INVALID_NS	(2500LL * NSEC_PER_MSEC)
#define DEDICATED_NS	(2500LL * NSEC_PER_MSEC)
#define DATED_NS	(3600LL * NSEC_PER_SEC)

s64 nt_next_leap_chance_s(s64 second)
{
	s64 midnight_s = 0;
	u32 year;

	for (year = 1970; ; year++) {
		bool leap_year = year % 4 == 0 && (year % 100 || year % 400 == 0);

		midnight_s += (181 + leap_year) * DAY_S;
		if (midnight_s > second)
			return midnight_s;
		midnight_s += 184 * DAY_S;
		if (midnight_s > second)
			return midnight_s;
	}
}

/* What to add to a date that is a multiple of 1024 weeks from a believable one */
static s64 rollover_s(s64 second, s64 host_s)
{
	s64 shift_s;

	if (host_s < NOT_BEFORE_S || host_s > NOT_AFTER_S)
		return max_t(s64, -nt_floor_div(second - NOT_BEFORE_S, ROLLOVER_S), 0) * ROLLOVER_S;
	shift_s = nt_round_div(host_s - second, ROLLOVER_S) * ROLLOVER_S;
	return nt_distance(second + shift_s, host_s) < YEAR_S ? shift_s : 0;
}

/* Add the date to a time of day: the sentence's own, or the nearest by an earlier sentence. */
static bool add_date(struct nt_timecodes *codes, const struct nt_sample *sample,
		     struct nt_timecode *code)
{
	s64 stamp_s = nt_floor_div(code->stamp_ns, NSEC_PER_SEC);

	if (nt_sample_has(sample, NAVTTY_Q_DATE_S)) {
		code->second += nt_floor_div(sample->value[NAVTTY_Q_DATE_S], NAVTTY_UNIT);
		codes->dated_offset_s = code->second - stamp_s;
		codes->dated_ns = code->stamp_ns;
	} else if (nt_within(codes->dated_ns, code->stamp_ns, DATED_NS)) {
		code->second += DAY_S * nt_round_div(stamp_s + codes->dated_offset_s - code->second,
						     DAY_S);
	} else {
		codes->undated_ns = code->stamp_ns;
		return false;
	}
	return code->second >= 0 && code->second < NOT_AFTER_S;
}

/* ZDA and the UTC frame are sent for the pulse; RMC waits for a fix, and may lag them. */
static bool outranked(struct nt_timecodes *codes, unsigned int format, s64 stamp_ns)
{
	if (format == NAVTTY_FORMAT_RMC)
		return nt_within(codes->dedicated_ns, stamp_ns, DEDICATED_NS);
	codes->dedicated_ns = stamp_ns;
	return false;
}

bool nt_timecodes_add(struct nt_timecodes *codes, const struct navtty_record_header *header,
		      const struct nt_sample *sample, const struct nt_timecode_rules *rules)
{
	struct nt_timecode code = {
		.stamp_ns = header->stamp_ns,
		.uncertainty_ns = header->stamp_uncertainty_ns,
	};
	s64 shift_s;

	/* ZDA has no status, so it shares the verdict of the RMC beside it. */
	if (sample->health >= NAVTTY_HEALTH_SETTLING)
		codes->invalid_ns = code.stamp_ns;
	if (nt_within(codes->invalid_ns, code.stamp_ns, INVALID_NS) ||
	    !nt_sample_has(sample, NAVTTY_Q_TIME_OF_DAY_S))
		return false;

	code.second = div_u64_rem(sample->value[NAVTTY_Q_TIME_OF_DAY_S], NAVTTY_UNIT,
				  &code.fraction_ns);
	code.leap = code.second == DAY_S;
	if (!add_date(codes, sample, &code) || (code.fraction_ns && rules->whole_seconds_only) ||
	    outranked(codes, header->format, code.stamp_ns))
		return false;

	shift_s = rollover_s(code.second, rules->host_s);
	codes->rolled_over = shift_s;
	if (rules->correct_rollover)
		code.second += shift_s;

	/* The first sentence of a second is the one that is nearest to its pulse. */
	if (codes->count && codes->latest[0].second == code.second &&
	    codes->latest[0].leap == code.leap)
		return false;
	memmove(codes->latest + 1, codes->latest, sizeof(codes->latest) - sizeof(code));
	codes->latest[0] = code;
	codes->count = min(codes->count + 1, (u32)NT_TIMECODES);
	return true;
}
