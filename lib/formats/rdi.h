/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From the common quantities to a Doppler log's beams and axes. */
#ifndef NAVTTY_LIB_RDI_H
#define NAVTTY_LIB_RDI_H

#include "core/formats/rdi.h"
#include "encode/encode.h"

#define NT_RDI_QUANTITIES								\
	(NT_Q(VELOCITY_X_MPS) | NT_Q(VELOCITY_Y_MPS) | NT_Q(VELOCITY_Z_MPS) |		\
	 NT_Q(VELOCITY_NORTH_MPS) | NT_Q(VELOCITY_EAST_MPS) | NT_Q(VELOCITY_DOWN_MPS) |	\
	 NT_Q(WATER_VELOCITY_X_MPS) | NT_Q(WATER_VELOCITY_Y_MPS) | NT_Q(WATER_DEPTH_M))

/* The axes in which the sample has a velocity; NT_RDI_BEAM if it has none */
enum nt_rdi_coordinates nt_rdi_coordinates_of(const struct nt_sample *sample);

/* Write the sample's velocity, if it has one in these axes, at @offset in encode->out. */
void nt_rdi_put_velocity(struct nt_encode *encode, size_t offset, enum nt_rdi_reference reference,
			 enum nt_rdi_coordinates coordinates, int sense);

/* The detail range1_m to range4_m, or the water depth if there is none of them; 0 for none */
u32 nt_rdi_range_cm(struct nt_encode *encode, unsigned int beam, unsigned int bits);

/* Fails, and returns true, for settling or invalid data: attitude has no flag here. */
bool nt_rdi_withhold(struct nt_encode *encode);

extern const char *const nt_rdi_range_names[NT_RDI_BEAMS];

#endif /* NAVTTY_LIB_RDI_H */
