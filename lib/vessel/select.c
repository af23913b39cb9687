// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What is still fresh, and which sensor's word counts. */
#include "error.h"
#include "vessel.h"

#define SECOND_NS		((s64)NSEC_PER_SEC)
#define LEAST_STALE_NS		(SECOND_NS / 4)
#define LEAST_SILENCE_NS	SECOND_NS
#define FIRST_STALE_NS		(2 * SECOND_NS)
#define MOST_STALE_NS		(10 * SECOND_NS)
#define MOST_SLOW_REACH_NS	(2 * SECOND_NS)

#define DIRECTIONS	(NT_Q(HEADING_DEG) | NT_Q(HEADING_MAGNETIC_DEG) | NT_Q(COURSE_DEG))
#define SIGNED_ANGLES	(NT_Q(ROLL_DEG) | NT_Q(LON_DEG))

/* How each quantity is carried between and beyond its samples. The rest is held. */
#define WAVE_DRIVEN	(NT_TILT | NT_Q(HEAVE_UP_M) | NT_Q(REMOTE_HEAVE_UP_M) | \
			 NT_Q(SURGE_FORWARD_M) | NT_Q(SWAY_STARBOARD_M))
#define STEADY		(NT_Q(HEADING_DEG) | NT_Q(HEADING_MAGNETIC_DEG) | NT_POSITION)
#define STEPWISE	(NT_TRIPLE(FIX_QUALITY) | NT_Q(DELAYED_HEAVE_UP_M) | \
			 NT_Q(DELAYED_HEAVE_TIME_S))

/* From best to worst */
enum rank {
	RANK_GOOD,
	RANK_OVERDUE,
	RANK_SETTLING,
	RANK_PARTIAL,
	RANK_NONE,
};

/* Two telegrams in a row may be lost. */
static s64 stale_at_rate(s64 interval_ns, s64 least_ns)
{
	if (!interval_ns)
		return FIRST_STALE_NS;
	return max(least_ns, min(interval_ns * 7 / 2, MOST_STALE_NS));
}

s64 nt_track_stale_ns(const struct nt_sensor *sensor, const struct nt_track *track)
{
	return (sensor->stale_ns ?: stale_at_rate(track->interval_ns, LEAST_STALE_NS)) +
	       max_t(s64, track->latency_ns, 0);
}

/* A status telegram may come more rarely than the data that the stale limit was set for. */
bool nt_report_is_fresh(const struct nt_sensor *sensor, const struct nt_report *report, s64 time_ns)
{
	s64 limit_ns = stale_at_rate(report->interval_ns, LEAST_SILENCE_NS);

	if (sensor->stale_ns)
		limit_ns = report->speaks_for_port ? max(limit_ns, sensor->stale_ns) :
						     sensor->stale_ns;
	return time_ns - report->time_ns <= limit_ns;
}

/*
 * A status telegram, such as PHINF, speaks for all of a sensor's data. Attitude
 * that has no status of its own, such as an HDT, takes that of the TSS1 beside it.
 */
u8 nt_sensor_lend_health(const struct nt_sensor *sensor, unsigned int quantity, u8 own_health,
			 s64 time_ns)
{
	bool borrows = own_health == NAVTTY_HEALTH_UNKNOWN && (BIT_ULL(quantity) & NT_MOTION);
	u8 health = own_health;

	for (unsigned int i = 0; i < sensor->data.report_count; i++) {
		const struct nt_report *report = &sensor->data.reports[i];

		if (report->health > health && report->time_ns <= time_ns &&
		    (report->speaks_for_port || (borrows && (report->carries & NT_MOTION))) &&
		    nt_report_is_fresh(sensor, report, time_ns))
			health = report->health;
	}
	return health;
}

static s64 reach_ns(const struct navtty_vessel *vessel, const struct nt_track *track,
		    unsigned int quantity)
{
	s64 next_due_ns = track->latency_ns + (track->interval_ns * 3 / 2 ?: MOST_SLOW_REACH_NS);

	if (BIT_ULL(quantity) & WAVE_DRIVEN)
		return vessel->extrapolation_ns;
	if ((BIT_ULL(quantity) & STEADY) && vessel->extrapolation_ns)
		return max(vessel->extrapolation_ns, min(next_due_ns, MOST_SLOW_REACH_NS));
	return 0;
}

bool nt_sensor_read(const struct navtty_vessel *vessel, const struct nt_sensor *sensor,
		    unsigned int quantity, s64 time_ns, struct nt_reading *reading)
{
	const struct nt_track *track = sensor->data.tracks[quantity];
	struct nt_track_limits limits;

	if (!track)
		return false;
	limits.stale_ns = nt_track_stale_ns(sensor, track);
	limits.reach_ns = reach_ns(vessel, track, quantity);
	limits.stepwise = BIT_ULL(quantity) & STEPWISE;
	if (!nt_track_read(track, time_ns, &limits, reading))
		return false;
	reading->health = nt_sensor_lend_health(sensor, quantity, reading->health, time_ns);
	if (reading->overdue)
		reading->health = max_t(u8, reading->health, NAVTTY_HEALTH_DEGRADED);
	return reading->health != NAVTTY_HEALTH_INVALID;
}

double nt_reading_value(const struct nt_reading *reading, unsigned int quantity)
{
	double step = reading->to.value - reading->from.value;
	double value;

	if (BIT_ULL(quantity) & (DIRECTIONS | SIGNED_ANGLES))
		step = nt_wrap_signed(step);
	value = reading->from.value + step * reading->fraction;
	if (BIT_ULL(quantity) & DIRECTIONS)
		return nt_wrap_direction(value);
	return BIT_ULL(quantity) & SIGNED_ANGLES ? nt_wrap_signed(value) : value;
}

static enum rank rank_reading(const struct nt_reading *reading)
{
	if (reading->health == NAVTTY_HEALTH_SETTLING)
		return RANK_SETTLING;
	return reading->overdue ? RANK_OVERDUE : RANK_GOOD;
}

static enum rank rank_sensor(const struct navtty_vessel *vessel, const struct nt_sensor *sensor,
			     const struct nt_group *group, s64 time_ns)
{
	enum rank rank = group->keys ? RANK_GOOD : RANK_NONE;
	struct nt_reading reading;

	for (u64 left = group->keys; left && rank != RANK_NONE;) {
		if (nt_sensor_read(vessel, sensor, nt_take_quantity(&left), time_ns, &reading))
			rank = max(rank, rank_reading(&reading));
		else
			rank = RANK_NONE;
	}
	for (u64 left = group->others; left && rank == RANK_NONE;)
		if (nt_sensor_read(vessel, sensor, nt_take_quantity(&left), time_ns, &reading))
			rank = group->keys ? RANK_PARTIAL : rank_reading(&reading);
	return rank;
}

int nt_vessel_choose(const struct navtty_vessel *vessel, enum nt_group_number group, s64 time_ns)
{
	const struct nt_priority *priority = &vessel->priorities[group];
	int count = priority->given ? priority->count : vessel->sensor_count;
	enum rank best = RANK_NONE;
	int chosen = -1;

	for (int i = 0; i < count && best != RANK_GOOD; i++) {
		int sensor = priority->given ? priority->sensors[i] : i;
		enum rank rank = rank_sensor(vessel, vessel->sensors[sensor], &nt_groups[group],
					     time_ns);

		if (rank < best) {
			best = rank;
			chosen = sensor;
		}
	}
	return chosen;
}

int navtty_vessel_get_supplier(const struct navtty_vessel *vessel, int group, int64_t time_ns)
{
	int sensor;

	if (!navtty_vessel_group_name(group))
		return nt_fail(EINVAL, "there is no group %d", group);
	sensor = nt_vessel_choose(vessel, group, time_ns);
	if (sensor < 0)
		return nt_fail(ENODATA, "no sensor gives fresh %s", nt_groups[group].name);
	return sensor;
}

int navtty_vessel_get_sensor_health(const struct navtty_vessel *vessel, int sensor, int64_t time_ns)
{
	const struct nt_sensor *found = nt_vessel_sensor(vessel, sensor);
	int health = -1;

	if (!found)
		return -1;
	for (unsigned int i = 0; i < found->data.report_count; i++)
		if (nt_report_is_fresh(found, &found->data.reports[i], time_ns))
			health = max_t(int, health, found->data.reports[i].health);
	return health >= 0 ? health : nt_fail(ENODATA, "\"%s\" is silent", found->name);
}
