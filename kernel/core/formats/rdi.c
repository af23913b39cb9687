// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a Doppler log's beams and axes to the common quantities. */
#include "rdi.h"

#define BEAMS_NEEDED	3

/* Beams and instrument axes say nothing of the vessel's without the mounting. */
const u8 nt_rdi_axes[NT_RDI_WATER + 1][NT_RDI_EARTH + 1][NT_RDI_AXES] = {
	[NT_RDI_BOTTOM][NT_RDI_SHIP] = {
		NAVTTY_Q_VELOCITY_Y_MPS, NAVTTY_Q_VELOCITY_X_MPS, NAVTTY_Q_VELOCITY_Z_MPS,
	},
	[NT_RDI_BOTTOM][NT_RDI_EARTH] = {
		NAVTTY_Q_VELOCITY_EAST_MPS, NAVTTY_Q_VELOCITY_NORTH_MPS, NAVTTY_Q_VELOCITY_DOWN_MPS,
	},
	[NT_RDI_WATER][NT_RDI_SHIP] = {
		NAVTTY_Q_WATER_VELOCITY_Y_MPS, NAVTTY_Q_WATER_VELOCITY_X_MPS,
	},
};

#define FLAG(bit, flag)		(flag), BIT(bit), 0xff00 | BIT(bit), NT_SAYS_DEGRADED
#define COUNTED(bit)		"error_code", 0x100 << (bit), (0x200 << (bit)) - 0x100, \
				NT_SAYS_DEGRADED, .unsent = true

/*
 * A Workhorse has flags in the low byte. An Explorer or Pathfinder has an error's code
 * there, and the number of errors in the high byte, whose lowest set bit matches one row.
 */
const struct nt_code nt_rdi_self_test_codes[] = {
	{ FLAG(1, "dsp_error") },
	{ FLAG(3, "demodulator0_error") },
	{ FLAG(4, "demodulator1_error") },
	{ COUNTED(0) },
	{ COUNTED(1) },
	{ COUNTED(2) },
	{ COUNTED(3) },
	{}
};

bool nt_rdi_set_velocity(struct nt_decode *decode, const u8 *bytes, enum nt_rdi_reference reference,
			 enum nt_rdi_coordinates coordinates, int sense)
{
	size_t count = coordinates == NT_RDI_BEAM ? NT_RDI_BEAMS : NT_RDI_AXES, valid = 0;
	const u8 *quantities = nt_rdi_axes[reference][coordinates];

	for (size_t i = 0; i < count; i++)
		valid += nt_load_le(bytes + 2 * i, 2) != NT_RDI_NO_VELOCITY;
	if (valid < BEAMS_NEEDED)
		return false;
	for (size_t axis = 0; axis < NT_RDI_AXES && quantities[axis]; axis++) {
		s64 value = (s16)nt_load_le(bytes + 2 * axis, 2) * (NAVTTY_UNIT / 1000) * sense;

		nt_decode_set(decode, quantities[axis], axis == NT_RDI_AXES - 1 ? -value : value);
	}
	return true;
}

void nt_rdi_set_water_depth(struct nt_decode *decode, const s32 ranges_cm[NT_RDI_BEAMS])
{
	u32 valid = 0, sum_cm = 0;

	for (unsigned int beam = 0; beam < NT_RDI_BEAMS; beam++) {
		if (ranges_cm[beam] > 0) {
			sum_cm += ranges_cm[beam];
			valid++;
		}
	}
	if (valid >= BEAMS_NEEDED)
		nt_decode_set(decode, NAVTTY_Q_WATER_DEPTH_M,
			      (s64)div_u64(sum_cm * (NAVTTY_UNIT / 100), valid));
}
