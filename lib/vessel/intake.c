// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Filing a sensor's telegram in its tracks and reports. */
#include "extras.h"
#include "vessel.h"

#define MOTION_SAMPLES	2048
#define OTHER_SAMPLES	256

/* A fix whose own time is further back than this is not on UTC. */
#define LONGEST_FIX_DELAY_NS	(2 * (s64)NSEC_PER_SEC)

#define OWN_TIMES	(NT_Q(TIME_OF_DAY_S) | NT_Q(DATE_S) | NT_Q(SYSTEM_TIME_S))
#define POLAR_VELOCITY	(NT_Q(COURSE_DEG) | NT_Q(SPEED_MPS))
#define LEVEL_VELOCITY	(NT_Q(VELOCITY_NORTH_MPS) | NT_Q(VELOCITY_EAST_MPS))

struct telegram {
	u64 present;
	u64 due;	/* if one of these is absent, the sensor has withdrawn it */
	double value[NT_QUANTITY_COUNT];
	u16 format;
	u8 health;
	s64 arrival_ns;
	s64 latency_ns;
};

static bool has_all(const struct telegram *telegram, u64 quantities)
{
	return (telegram->present & quantities) == quantities;
}

/* Course and speed do not interpolate well, and north and east do not suit every output. */
static void complete_velocity(struct telegram *telegram)
{
	double *value = telegram->value;

	if (has_all(telegram, LEVEL_VELOCITY) && !has_all(telegram, POLAR_VELOCITY)) {
		double north = value[NAVTTY_Q_VELOCITY_NORTH_MPS];
		double east = value[NAVTTY_Q_VELOCITY_EAST_MPS];

		value[NAVTTY_Q_SPEED_MPS] = hypot(north, east);
		value[NAVTTY_Q_COURSE_DEG] = nt_wrap_direction(nt_degrees(atan2(east, north)));
		telegram->present |= POLAR_VELOCITY;
	} else if (has_all(telegram, POLAR_VELOCITY) && !has_all(telegram, LEVEL_VELOCITY)) {
		double course = nt_radians(value[NAVTTY_Q_COURSE_DEG]);

		value[NAVTTY_Q_VELOCITY_NORTH_MPS] = value[NAVTTY_Q_SPEED_MPS] * cos(course);
		value[NAVTTY_Q_VELOCITY_EAST_MPS] = value[NAVTTY_Q_SPEED_MPS] * sin(course);
		telegram->present |= LEVEL_VELOCITY;
	}
}

/* Returns the kind that roll has afterwards. */
static u8 make_roll_euler(struct telegram *telegram, u8 kind)
{
	double *roll = &telegram->value[NAVTTY_Q_ROLL_DEG];

	if (kind != NAVTTY_ROLL_HORIZONTAL || !has_all(telegram, NT_TILT))
		return kind;
	*roll = nt_euler_roll(*roll, telegram->value[NAVTTY_Q_PITCH_DEG]);
	return NAVTTY_ROLL_EULER;
}

/* A receiver sends a fix well after its time, and says which time that was. */
static s64 fix_delay_ns(const struct navtty_record *record)
{
	s64 delay_ns;

	if (!nt_record_has(record, NAVTTY_Q_LAT_DEG) ||
	    !nt_record_has(record, NAVTTY_Q_TIME_OF_DAY_S) ||
	    record->header.clock_state < NAVTTY_CLOCK_HOLDOVER)
		return 0;
	delay_ns = (record->header.utc_ns - record->value[NAVTTY_Q_TIME_OF_DAY_S]) % NT_DAY_NS;
	return delay_ns >= 0 && delay_ns <= LONGEST_FIX_DELAY_NS ? delay_ns : 0;
}

/* A sensor with more kinds of telegram than there are places loses the one heard longest ago. */
static struct nt_report *find_report(struct nt_sensor_data *data,
				     const struct navtty_record_header *header, s64 time_ns)
{
	const struct nt_format *format = nt_format(header->format);
	struct nt_report *place = data->reports;

	for (unsigned int i = 0; i < data->report_count; i++) {
		if (data->reports[i].format == header->format)
			return &data->reports[i];
		if (data->reports[i].time_ns < place->time_ns)
			place = &data->reports[i];
	}
	if (data->report_count < NT_REPORTS_MAX)
		place = &data->reports[data->report_count++];
	*place = (struct nt_report){
		.format = header->format,
		.speaks_for_port = nt_extra(header->format)->speaks_for_port,
		.time_ns = time_ns,
	};
	if (format)
		place->carries = nt_format_quantities(format, header->options, &place->requires);
	return place;
}

/* A fault in the words from which an OCTANS derives its user status counts as that would. */
static void keep_words(struct nt_sensor_data *data, struct nt_report *report,
		       const struct navtty_record *record)
{
	for (int word = 0; word < NT_WORD_COUNT; word++) {
		int health;

		if (!nt_status_read_word(record, word, &data->words[word]))
			continue;
		data->word_formats[word] = record->header.format;
		if (word != NAVTTY_WORD_SENSOR_STATUS_2 && word != NAVTTY_WORD_ALGORITHM_STATUS)
			continue;
		health = navtty_word_get_health(word, NAVTTY_PRODUCT_OCTANS, data->words[word]);
		report->speaks_for_port = true;
		if (health > NAVTTY_HEALTH_OK)
			report->health = max_t(int, report->health, health);
	}
}

static void file_report(struct nt_sensor_data *data, struct telegram *telegram,
			const struct navtty_record *record)
{
	struct nt_report *report = find_report(data, &record->header, telegram->arrival_ns);
	s64 elapsed_ns = telegram->arrival_ns - report->time_ns;

	if (elapsed_ns > 0)
		report->interval_ns = nt_learn_interval(report->interval_ns, elapsed_ns);
	report->time_ns = telegram->arrival_ns;
	report->health = telegram->health;
	report->aiding = record->header.aiding;
	report->carries |= telegram->present;
	telegram->due = telegram->health >= NAVTTY_HEALTH_DEGRADED ? U64_MAX : report->requires;
	if (!(report->carries & NT_MEASUREMENTS) && record->format &&
	    !(record->format->flags & NT_GENERIC))
		keep_words(data, report, record);
}

/*
 * One kind of telegram supplies a track for as long as it keeps coming. A GGA and
 * an RMC of the same fix would otherwise look like a vessel that stops and starts.
 */
static bool may_supply(const struct nt_sensor *sensor, const struct nt_track *track,
		       const struct telegram *telegram)
{
	const struct nt_track_sample *last = nt_track_last(track);
	s64 age_ns;

	if (!last || track->format == telegram->format)
		return true;
	age_ns = telegram->arrival_ns - last->time_ns;
	if (last->health == NAVTTY_HEALTH_INVALID)
		return telegram->health != NAVTTY_HEALTH_UNKNOWN ||
		       age_ns > nt_track_stale_ns(sensor, track);
	return age_ns > nt_track_stale_ns(sensor, track) ||
	       (track->interval_ns && age_ns > track->latency_ns + 2 * track->interval_ns);
}

static int file_value(struct nt_sensor *sensor, const struct telegram *telegram,
		      unsigned int quantity)
{
	u32 capacity = BIT_ULL(quantity) & NT_MOTION ? MOTION_SAMPLES : OTHER_SAMPLES;
	struct nt_track **track = &sensor->data.tracks[quantity];
	struct nt_track_sample sample = {
		.time_ns = telegram->arrival_ns - telegram->latency_ns,
		.value = telegram->value[quantity],
		.health = nt_sensor_lend_health(sensor, quantity, telegram->health,
						telegram->arrival_ns),
	};

	if (!*track)
		*track = nt_track_new(capacity);
	if (!*track)
		return -1;
	if (!may_supply(sensor, *track, telegram))
		return 0;
	(*track)->format = telegram->format;
	(*track)->latency_ns = telegram->latency_ns;
	nt_track_add(*track, &sample);
	if (sample.health == NAVTTY_HEALTH_INVALID)
		return 0;
	if (quantity == NAVTTY_Q_LAT_DEG)
		sensor->data.position_ns = telegram->arrival_ns;
	if (quantity == NAVTTY_Q_SPEED_MPS || quantity == NAVTTY_Q_WATER_VELOCITY_X_MPS)
		sensor->data.speed_ns = telegram->arrival_ns;
	return 0;
}

/* A value that the sensor withdraws is gone at once, without waiting to go stale. */
static void withdraw_value(struct nt_track *track, const struct telegram *telegram)
{
	const struct nt_track_sample gone = {
		.time_ns = telegram->arrival_ns - telegram->latency_ns,
		.health = NAVTTY_HEALTH_INVALID,
	};

	if (track && track->format == telegram->format)
		nt_track_add(track, &gone);
}

int navtty_vessel_add(struct navtty_vessel *vessel, int sensor, const struct navtty_record *record,
		      int64_t time_ns)
{
	struct nt_sensor *found = nt_vessel_sensor(vessel, sensor);
	struct telegram telegram = {
		.present = record->present & ~OWN_TIMES,
		.format = record->header.format,
		.health = record->header.health,
		.arrival_ns = time_ns,
	};

	if (!found)
		return -1;
	if (record->header.type != NAVTTY_RECORD_FRAME)
		return 0;
	telegram.latency_ns = found->latency_ns + record->header.latency_ns;
	if (!telegram.latency_ns)
		telegram.latency_ns = fix_delay_ns(record);
	for (u64 left = telegram.present; left;) {
		unsigned int quantity = nt_take_quantity(&left);

		telegram.value[quantity] = (double)record->value[quantity] / NAVTTY_UNIT;
	}
	complete_velocity(&telegram);
	file_report(&found->data, &telegram, record);
	if (has_all(&telegram, NT_Q(ROLL_DEG))) {
		const struct nt_track *roll = found->data.tracks[NAVTTY_Q_ROLL_DEG];
		u8 kind = make_roll_euler(&telegram, record->header.roll_kind);

		if (!roll || may_supply(found, roll, &telegram))
			found->data.roll_kind = kind;
	}

	for (unsigned int quantity = 1; quantity < NT_QUANTITY_COUNT; quantity++) {
		if (has_all(&telegram, BIT_ULL(quantity))) {
			if (file_value(found, &telegram, quantity))
				return -1;
		} else if (telegram.due & BIT_ULL(quantity)) {
			withdraw_value(found->data.tracks[quantity], &telegram);
		}
	}
	return 0;
}
