// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The state as a record, with the health, aiding and status words that fit its use. */
#include "error.h"
#include "state.h"

#define ORIENTATION	(NT_TILT | NT_Q(HEADING_DEG))
#define DEVIATIONS	(NT_TRIPLE(HEADING_SD_DEG) | NT_TRIPLE(LAT_SD_M))

/* The measurements that an output carries, and those that it cannot do without */
struct needs {
	u64 used;
	u64 required;
};

static struct needs find_needs(const struct navtty_encoder *encoder)
{
	struct needs needs = { };

	for (u64 left = encoder ? NT_MEASUREMENTS : 0; left;) {
		unsigned int quantity = nt_take_quantity(&left);
		enum navtty_use use = navtty_encoder_get_use(encoder, (int)quantity);

		if (use != NAVTTY_USE_NONE)
			needs.used |= BIT_ULL(quantity);
		if (use == NAVTTY_USE_REQUIRED)
			needs.required |= BIT_ULL(quantity);
	}
	return needs;
}

/* The main quantities that some sensor has given before */
static u64 expected_quantities(const struct navtty_vessel *vessel)
{
	u64 expected = 0;

	for (int group = 0; group < NT_GROUP_COUNT; group++) {
		const struct nt_priority *priority = &vessel->priorities[group];
		u64 keys = nt_groups[group].keys;

		for (int i = 0; keys && i < vessel->sensor_count; i++)
			if (vessel->sensors[i]->data.tracks[__ffs64(keys)] &&
			    (!priority->given || memchr(priority->sensors, i, priority->count)))
				expected |= keys;
	}
	return expected;
}

static u8 judge_health(const struct nt_state *state, struct needs needs)
{
	u8 health = NAVTTY_HEALTH_UNKNOWN;
	u64 lost;

	if (!needs.used)
		needs.used = ORIENTATION;
	if ((needs.required & ~state->present) || !(needs.used & state->present))
		return NAVTTY_HEALTH_INVALID;
	for (u64 left = needs.used & state->present & ~DEVIATIONS; left;)
		health = max(health, state->health[nt_take_quantity(&left)]);

	/* A field that has been live and now goes out as zero must not pass for a measurement. */
	lost = needs.used & expected_quantities(state->vessel) & ~state->present;
	if (lost & NT_MOTION)
		return NAVTTY_HEALTH_INVALID;
	return lost ? max_t(u8, health, NAVTTY_HEALTH_DEGRADED) : health;
}

static const struct nt_sensor *attitude_sensor(const struct nt_state *state)
{
	return state->suppliers[NT_GROUP_ATTITUDE] ?: state->suppliers[NT_GROUP_HEADING];
}

/* What the sensor itself last said of its aiding, or 0 */
static u8 reported_aiding(const struct nt_sensor *sensor, s64 time_ns)
{
	const struct nt_report *latest = NULL;

	for (unsigned int i = 0; sensor && i < sensor->data.report_count; i++) {
		const struct nt_report *report = &sensor->data.reports[i];

		if ((report->aiding & NAVTTY_AIDING_KNOWN) &&
		    nt_report_is_fresh(sensor, report, time_ns) &&
		    (!latest || report->time_ns > latest->time_ns))
			latest = report;
	}
	return latest ? latest->aiding : 0;
}

static s64 least_age(s64 age_ns, s64 time_ns, s64 last_ns)
{
	return last_ns == -NT_NEVER ? age_ns : min(age_ns, time_ns - last_ns);
}

/* For a sensor that does not say, the host answers as an interface board would: by its inputs. */
static u8 judge_aiding(const struct nt_state *state, struct nt_aiding_age *age)
{
	u8 aiding = reported_aiding(attitude_sensor(state), state->time_ns);

	age->position_ns = aiding & NAVTTY_AIDING_POSITION ? 0 : NT_NEVER;
	age->speed_ns = aiding & NAVTTY_AIDING_SPEED ? 0 : NT_NEVER;
	if (aiding)
		return aiding;
	for (int i = 0; i < state->vessel->sensor_count; i++) {
		const struct nt_sensor_data *data = &state->vessel->sensors[i]->data;

		age->position_ns = least_age(age->position_ns, state->time_ns, data->position_ns);
		age->speed_ns = least_age(age->speed_ns, state->time_ns, data->speed_ns);
	}
	if (age->position_ns == NT_NEVER && age->speed_ns == NT_NEVER)
		return 0;
	return nt_aiding_from_age(age) |
	       (state->present & NT_Q(HEADING_DEG) ? NAVTTY_AIDING_HEADING : 0);
}

/* Returns whether the sensor has lately sent status words of its own. */
static bool take_words(struct navtty_status *status, const struct nt_sensor *sensor, s64 time_ns)
{
	bool taken = false;

	for (unsigned int i = 0; sensor && i < sensor->data.report_count; i++) {
		const struct nt_report *report = &sensor->data.reports[i];

		if (!report->format || !nt_report_is_fresh(sensor, report, time_ns))
			continue;
		/* The high level word has "all is well" bits, so it is always derived afresh. */
		for (int word = 0; word < NT_WORD_COUNT; word++) {
			if (sensor->data.word_formats[word] != report->format ||
			    word == NAVTTY_WORD_HIGH_LEVEL_STATUS)
				continue;
			status->given[word] = sensor->data.words[word];
			taken = true;
		}
	}
	return taken;
}

static int fill_status(const struct nt_state *state, const struct navtty_encoder *encoder,
		       struct navtty_record *record)
{
	u8 health = judge_health(state, find_needs(encoder));
	struct navtty_status status = { };
	struct nt_aiding_age age;

	navtty_record_set_health(record, health);
	navtty_record_set_aiding(record, judge_aiding(state, &age));
	if (!encoder)
		return 0;
	if (!take_words(&status, attitude_sensor(state), state->time_ns))
		nt_status_report_aiding(&status, &age);
	nt_status_report_health(&status, health);
	return nt_status_add_words(record, &status);
}

static int start_state(struct nt_state *state, const struct navtty_vessel *vessel, s64 time_ns,
		       int point)
{
	const struct nt_point *found = nt_vessel_point(vessel, point);

	if (!found)
		return -1;
	*state = (struct nt_state){ .vessel = vessel, .time_ns = time_ns, .point = found->arm };
	return 0;
}

int navtty_vessel_get(const struct navtty_vessel *vessel, int64_t time_ns, int point,
		      int remote_point, const struct navtty_encoder *encoder,
		      struct navtty_record *record)
{
	const struct nt_point *remote = NULL;
	struct nt_state state;

	if (remote_point != NAVTTY_POINT_NONE) {
		remote = nt_vessel_point(vessel, remote_point);
		if (!remote)
			return -1;
	}
	if (start_state(&state, vessel, time_ns, point))
		return -1;
	nt_state_solve(&state, remote);

	navtty_record_clear(record);
	for (u64 left = state.present; left;) {
		unsigned int quantity = nt_take_quantity(&left);

		/* Only wild input can be carried out of range, and then it is left out. */
		if (navtty_record_set(record, (int)quantity, state.value[quantity]))
			state.present &= ~BIT_ULL(quantity);
	}
	if (state.present & NT_Q(ROLL_DEG))
		navtty_record_set_roll_kind(record,
					    state.suppliers[NT_GROUP_ATTITUDE]->data.roll_kind);
	return fill_status(&state, encoder, record);
}

static void give(const struct nt_state *state, unsigned int quantity, double *value, u8 *health)
{
	bool present = state->present & BIT_ULL(quantity);

	if (!value)
		return;
	*value = present ? state->value[quantity] : NAN;
	if (present)
		*health = max(*health, state->health[quantity]);
}

int navtty_vessel_get_attitude(const struct navtty_vessel *vessel, int64_t time_ns, int point,
			       double *roll_deg, double *pitch_deg, double *heading_deg,
			       double *heave_up_m)
{
	struct nt_state state;
	u8 health;

	if (start_state(&state, vessel, time_ns, point))
		return -1;
	nt_state_solve_attitude(&state);
	health = state.pose.tilt_health;
	if (health == NAVTTY_HEALTH_INVALID)
		return nt_fail(ENODATA, "no sensor has a valid roll and pitch for that time");
	give(&state, NAVTTY_Q_ROLL_DEG, roll_deg, &health);
	give(&state, NAVTTY_Q_PITCH_DEG, pitch_deg, &health);
	give(&state, NAVTTY_Q_HEADING_DEG, heading_deg, &health);
	give(&state, NAVTTY_Q_HEAVE_UP_M, heave_up_m, &health);
	return health;
}
