// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The words for the interface's numbers. */
#include "error.h"
#include "extras.h"

#define NAME_OF(table, number)	((size_t)(number) < ARRAY_SIZE(table) ? (table)[number] : NULL)

static const char *const quantity_names[NT_QUANTITY_COUNT] = {
	[NAVTTY_Q_HEADING_DEG] = "heading_deg",
	[NAVTTY_Q_HEADING_MAGNETIC_DEG] = "heading_magnetic_deg",
	[NAVTTY_Q_ROLL_DEG] = "roll_deg",
	[NAVTTY_Q_PITCH_DEG] = "pitch_deg",
	[NAVTTY_Q_HEAVE_UP_M] = "heave_up_m",
	[NAVTTY_Q_REMOTE_HEAVE_UP_M] = "remote_heave_up_m",
	[NAVTTY_Q_DELAYED_HEAVE_UP_M] = "delayed_heave_up_m",
	[NAVTTY_Q_SURGE_FORWARD_M] = "surge_forward_m",
	[NAVTTY_Q_SWAY_STARBOARD_M] = "sway_starboard_m",
	[NAVTTY_Q_HEADING_RATE_DPS] = "heading_rate_dps",
	[NAVTTY_Q_ROLL_RATE_DPS] = "roll_rate_dps",
	[NAVTTY_Q_PITCH_RATE_DPS] = "pitch_rate_dps",
	[NAVTTY_Q_LAT_DEG] = "lat_deg",
	[NAVTTY_Q_LON_DEG] = "lon_deg",
	[NAVTTY_Q_ALTITUDE_M] = "altitude_m",
	[NAVTTY_Q_ELLIPSOID_HEIGHT_M] = "ellipsoid_height_m",
	[NAVTTY_Q_GEOID_SEPARATION_M] = "geoid_separation_m",
	[NAVTTY_Q_DEPTH_M] = "depth_m",
	[NAVTTY_Q_WATER_DEPTH_M] = "water_depth_m",
	[NAVTTY_Q_COURSE_DEG] = "course_deg",
	[NAVTTY_Q_SPEED_MPS] = "speed_mps",
	[NAVTTY_Q_VELOCITY_NORTH_MPS] = "velocity_north_mps",
	[NAVTTY_Q_VELOCITY_EAST_MPS] = "velocity_east_mps",
	[NAVTTY_Q_VELOCITY_DOWN_MPS] = "velocity_down_mps",
	[NAVTTY_Q_VELOCITY_X_MPS] = "velocity_x_mps",
	[NAVTTY_Q_VELOCITY_Y_MPS] = "velocity_y_mps",
	[NAVTTY_Q_VELOCITY_Z_MPS] = "velocity_z_mps",
	[NAVTTY_Q_WATER_VELOCITY_X_MPS] = "water_velocity_x_mps",
	[NAVTTY_Q_WATER_VELOCITY_Y_MPS] = "water_velocity_y_mps",
	[NAVTTY_Q_HEAVE_UP_MPS] = "heave_up_mps",
	[NAVTTY_Q_SURGE_FORWARD_MPS] = "surge_forward_mps",
	[NAVTTY_Q_SWAY_STARBOARD_MPS] = "sway_starboard_mps",
	[NAVTTY_Q_RATE_X_DPS] = "rate_x_dps",
	[NAVTTY_Q_RATE_Y_DPS] = "rate_y_dps",
	[NAVTTY_Q_RATE_Z_DPS] = "rate_z_dps",
	[NAVTTY_Q_ACCELERATION_X_MPS2] = "acceleration_x_mps2",
	[NAVTTY_Q_ACCELERATION_Y_MPS2] = "acceleration_y_mps2",
	[NAVTTY_Q_ACCELERATION_Z_MPS2] = "acceleration_z_mps2",
	[NAVTTY_Q_SPECIFIC_FORCE_X_MPS2] = "specific_force_x_mps2",
	[NAVTTY_Q_SPECIFIC_FORCE_Y_MPS2] = "specific_force_y_mps2",
	[NAVTTY_Q_SPECIFIC_FORCE_Z_MPS2] = "specific_force_z_mps2",
	[NAVTTY_Q_SOUND_SPEED_MPS] = "sound_speed_mps",
	[NAVTTY_Q_WATER_TEMPERATURE_C] = "water_temperature_c",
	[NAVTTY_Q_PRESSURE_KPA] = "pressure_kpa",
	[NAVTTY_Q_HEADING_SD_DEG] = "heading_sd_deg",
	[NAVTTY_Q_ROLL_SD_DEG] = "roll_sd_deg",
	[NAVTTY_Q_PITCH_SD_DEG] = "pitch_sd_deg",
	[NAVTTY_Q_LAT_SD_M] = "lat_sd_m",
	[NAVTTY_Q_LON_SD_M] = "lon_sd_m",
	[NAVTTY_Q_ALTITUDE_SD_M] = "altitude_sd_m",
	[NAVTTY_Q_FIX_QUALITY] = "fix_quality",
	[NAVTTY_Q_SATELLITES] = "satellites",
	[NAVTTY_Q_HDOP] = "hdop",
	[NAVTTY_Q_TIME_OF_DAY_S] = "time_of_day_s",
	[NAVTTY_Q_DATE_S] = "date_s",
	[NAVTTY_Q_SYSTEM_TIME_S] = "system_time_s",
	[NAVTTY_Q_DELAYED_HEAVE_TIME_S] = "delayed_heave_time_s",
};

const char *navtty_version(void)
{
	return NAVTTY_VERSION;
}

const char *navtty_quantity_name(int quantity)
{
	return NAME_OF(quantity_names, quantity);
}

int navtty_quantity_by_name(const char *name)
{
	struct nt_nearest nearest = { .typed = name };

	for (int quantity = 1; quantity < NT_QUANTITY_COUNT; quantity++)
		if (!strcmp(name, quantity_names[quantity]))
			return quantity;
	for (int quantity = 1; quantity < NT_QUANTITY_COUNT; quantity++)
		nt_nearest_offer(&nearest, quantity_names[quantity]);
	return nt_fail(ENOENT, "unknown quantity \"%s\"; the nearest is %s", name, nearest.best);
}

const char *navtty_health_name(int health)
{
	static const char *const names[] = { "unknown", "ok", "degraded", "settling", "invalid" };

	return NAME_OF(names, health);
}

const char *navtty_roll_kind_name(int roll_kind)
{
	static const char *const names[] = { "unknown", "euler", "horizontal" };

	return NAME_OF(names, roll_kind);
}

const char *navtty_stamp_source_name(int stamp_source)
{
	static const char *const names[] = {
		"none", "log", "user", "socket", "worker", "interrupt",
	};

	return NAME_OF(names, stamp_source);
}

const char *navtty_clock_state_name(int clock_state)
{
	static const char *const names[] = { "none", "host", "sentence", "holdover", "locked" };

	return NAME_OF(names, clock_state);
}

const char *navtty_reject_reason_name(int reject_reason)
{
	static const char *const names[] = {
		NULL, "noise", "checksum", "syntax", "truncated", "line_error", "not_selected",
	};

	return NAME_OF(names, reject_reason);
}

int navtty_format_next(int format)
{
	for (int id = max(format, 0) + 1; id < NT_FORMAT_ID_LIMIT; id++)
		if (nt_format(id) && !(nt_format(id)->flags & NT_GENERIC))
			return id;
	return NAVTTY_FORMAT_NONE;
}

int navtty_format_by_name(const char *name)
{
	const struct nt_format *format = nt_format_by_name(name, strlen(name));

	return format ? format->id : nt_fail_format_name(name);
}

const char *navtty_format_name(int format)
{
	return nt_format(format) ? nt_format(format)->name : NULL;
}

const char *navtty_format_title(int format)
{
	return nt_format(format) ? nt_format(format)->title : NULL;
}
