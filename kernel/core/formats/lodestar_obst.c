// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a Lodestar's filter made of each aiding observation. */
#include "lodestar.h"

#define GENERIC_SIZE	12

#define REJECTED(number, reason)	{ NT_BIT(number, reason), NT_SAYS_DEGRADED }

#define GENERIC_REASONS									\
	REJECTED(12, "miscellaneous"), REJECTED(13, "time_tag"), REJECTED(14, "sigma_test"), \
	REJECTED(15, "disabled")

#define GENERIC_ROWS(reasons)								\
	{ NT_SYSTEM_TIME(0) },								\
	{ .name = "reject", NT_U16(6), .codes = (reasons), .flags = NT_FLAGS },		\
	{ .name = "mahalanobis_distance", NT_F32(8) }

#define DEPTH_RESIDUAL(offset)	{ .name = "residual_depth_m", NT_F32(offset) }
#define POSITION_RESIDUALS(offset)							\
	{ .name = "residual_lat_rad", NT_F32(offset) },					\
	{ .name = "residual_lon_rad", NT_F32((offset) + 4) },				\
	DEPTH_RESIDUAL((offset) + 8)

#define SOURCE(offset, ...)								\
	{ .name = "source", NT_U8(offset), .codes = (const struct nt_code []){ __VA_ARGS__, {} } }

static const struct nt_code generic_reasons[] = {
	GENERIC_REASONS,
	{}
};

static const struct nt_code dvl_reasons[] = {
	GENERIC_REASONS,
	REJECTED(2, "sound_speed_bad"),
	REJECTED(3, "configuration_unsupported"),
	REJECTED(4, "error_velocity_high"),
	REJECTED(5, "bottom_status_bad"),
	REJECTED(6, "zero_beam_range"),
	REJECTED(7, "zero_velocity"),
	REJECTED(8, "timeout"),
	REJECTED(9, "velocity_change_unreasonable"),
	{}
};

static const struct nt_field dvl_fields[] = {
	GENERIC_ROWS(dvl_reasons),
	SOURCE(12, { "rdi_pd4", 0 }, { "rdi_pd5", 1 }, { "rdi_pd0", 2 }, { "linkquest_pd4", 8 }),
	{ .name = "sound_speed_used_mps", NT_F32(13) },
	{ .name = "validity_time_s", NT_U48(17), .scale = NT_MICRO },
	{ .name = "residual_x_mps", NT_F32(23) },
	{ .name = "residual_y_mps", NT_F32(27) },
	{ .name = "residual_z_mps", NT_F32(31) },
	{}
};

static const struct nt_code gpspos_reasons[] = {
	GENERIC_REASONS,
	REJECTED(4, "quality_unavailable"),
	REJECTED(5, "quality_indicator_unacceptable"),
	{}
};

static const struct nt_field gpspos_fields[] = {
	GENERIC_ROWS(gpspos_reasons),
	POSITION_RESIDUALS(12),
	{}
};

static const struct nt_code lbl_reasons[] = {
	GENERIC_REASONS,
	REJECTED(2, "far_from_prediction"),
	REJECTED(3, "range_rate"),
	REJECTED(4, "range"),
	REJECTED(5, "too_few_previous"),
	REJECTED(6, "reduced_signal_level"),
	REJECTED(7, "reduced_snr"),
	REJECTED(8, "signal_level"),
	REJECTED(9, "snr"),
	REJECTED(10, "lever_arm_or_beacon_missing"),
	{}
};

static const struct nt_field lbl_fields[] = {
	GENERIC_ROWS(lbl_reasons),
	{ .name = "beacon", NT_U16(12) },
	{ .name = "sound_speed_used_mps", NT_F32(14) },
	{ .name = "residual_range_s", NT_F32(18) },
	{}
};

static const struct nt_code pdepth_reasons[] = {
	GENERIC_REASONS,
	REJECTED(5, "bathy_flags_bad"),
	{}
};

static const struct nt_field pdepth_fields[] = {
	GENERIC_ROWS(pdepth_reasons),
	SOURCE(12, { "keller", 0 }, { "psondep", 1 }, { "digiquartz_m", 2 },
	       { "digiquartz_psi", 3 }, { "digiquartz_kpa", 4 }, { "dpt", 5 }, { "prddigiqo", 6 },
	       { "winson", 7 }, { "valeport_svx2", 8 }),
	DEPTH_RESIDUAL(13),
	{}
};

static const struct nt_code susbl_reasons[] = {
	GENERIC_REASONS,
	REJECTED(3, "acoustic_rejected"),
	REJECTED(9, "lever_arm_or_beacon_missing"),
	{}
};

static const struct nt_field susbl_fields[] = {
	GENERIC_ROWS(susbl_reasons),
	{ .name = "beacon", NT_U16(12) },
	SOURCE(14, { "gga", 0 }, { "psimssb", 1 }),
	POSITION_RESIDUALS(15),
	{}
};

static const struct nt_code svs_reasons[] = {
	GENERIC_REASONS,
	REJECTED(6, "sound_speed_unreasonable"),
	{}
};

static const struct nt_field svs_fields[] = {
	GENERIC_ROWS(svs_reasons),
	SOURCE(12, { "valeport", 0 }, { "psonss", 1 }, { "manual", 2 }, { "auto", 3 }),
	{}
};

static const struct nt_field zmd_fields[] = {
	GENERIC_ROWS(generic_reasons),
	DEPTH_RESIDUAL(12),
	{}
};

static const struct nt_field zupt_fields[] = {
	GENERIC_ROWS(generic_reasons),
	POSITION_RESIDUALS(12),
	{}
};

static const struct nt_option other_options[] = {
	{ "kind", "Message 171, 173 or 175. In decoding, the packet says which.",
	  NT_CHOICES("vusbl", "gpsvel", "xpos") },
	{}
};

static const struct nt_field other_fields[] = {
	GENERIC_ROWS(generic_reasons),
	{ .name = "rest", NT_AT(GENERIC_SIZE, NT_BYTES, 0) },
	{}
};

#define STATUS_OF(what, mid, ...)							\
	.title = "Lodestar observation status: " what,					\
	.notes = "Message " #mid ". A rejected observation is degraded." __VA_ARGS__

const struct nt_format nt_lodestar_obst_formats[] = {
	{
		NT_NAMED(OBST_DVL, "obst-dvl"), NT_MULTIPLEXED(35, dvl_fields),
		STATUS_OF("DVL", 178),
	}, {
		NT_NAMED(OBST_GPSPOS, "obst-gpspos"), NT_MULTIPLEXED(24, gpspos_fields),
		STATUS_OF("GNSS position", 172),
	}, {
		NT_NAMED(OBST_LBL, "obst-lbl"), NT_MULTIPLEXED(22, lbl_fields),
		STATUS_OF("LBL range", 179),
	}, {
		NT_NAMED(OBST_PDEPTH, "obst-pdepth"), NT_MULTIPLEXED(17, pdepth_fields),
		STATUS_OF("pressure depth", 176),
	}, {
		NT_NAMED(OBST_SUSBL, "obst-susbl"), NT_MULTIPLEXED(27, susbl_fields),
		STATUS_OF("USBL position", 174),
	}, {
		NT_NAMED(OBST_SVS, "obst-svs"), NT_MULTIPLEXED(13, svs_fields),
		STATUS_OF("sound speed", 177),
	}, {
		NT_NAMED(OBST_ZMD, "obst-zmd"), NT_MULTIPLEXED(16, zmd_fields),
		STATUS_OF("zero mean depth", 170),
	}, {
		NT_NAMED(OBST_ZUPT, "obst-zupt"), NT_MULTIPLEXED(20, zupt_fields), .max_size = 24,
		STATUS_OF("zero velocity", 180,
			  " The manual gives both 20 and 24 bytes. Both are read, and 24 are sent "
			  "unless the detail has residuals but none of depth."),
	}, {
		NT_NAMED(OBST_OTHER, "obst-other"), NT_MULTIPLEXED(GENERIC_SIZE, other_fields),
		.max_size = NT_MUX_PAYLOAD_MAX, .options = other_options,
		.title = "Lodestar observation status: VUSBL, GNSS velocity and XPOS",
		.notes = "Only the three generic fields are published; the rest is kept in hex. "
			 "The message IDs are inferred from the order of the manual's list.",
	},
	{}
};
