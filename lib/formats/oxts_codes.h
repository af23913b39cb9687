/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NAVTTY_LIB_OXTS_CODES_H
#define NAVTTY_LIB_OXTS_CODES_H

#include "core/format.h"

extern const struct nt_code nt_oxts_gnss_modes[];
extern const struct nt_code nt_oxts_blending_methods[];
extern const struct nt_code nt_oxts_ptp_states[];
extern const struct nt_code nt_oxts_heading_qualities[];
extern const struct nt_code nt_oxts_search_types[];
extern const struct nt_code nt_oxts_search_states[];
extern const struct nt_code nt_oxts_search_readiness[];
extern const struct nt_code nt_oxts_start_levels[];
extern const struct nt_code nt_oxts_vibrations[];
extern const struct nt_code nt_oxts_sky_views[];
extern const struct nt_code nt_oxts_outputs[];
extern const struct nt_code nt_oxts_search_options[];
extern const struct nt_code nt_oxts_couplings[];
extern const struct nt_code nt_oxts_serial_bauds[];
extern const struct nt_code nt_oxts_can_bauds[];
extern const struct nt_code nt_oxts_ellipsoids[];
extern const struct nt_code nt_oxts_earth_frames[];
extern const struct nt_code nt_oxts_antenna_powers[];
extern const struct nt_code nt_oxts_antenna_states[];
extern const struct nt_code nt_oxts_cpus[];
extern const struct nt_code nt_oxts_receivers[];
extern const struct nt_code nt_oxts_receiver_formats[];
extern const struct nt_code nt_oxts_ram_states[];
extern const struct nt_code nt_oxts_update_rates[];
extern const struct nt_code nt_oxts_products[];
extern const struct nt_code nt_oxts_ntrip_states[];
extern const struct nt_code nt_oxts_wifi_states[];
extern const struct nt_code nt_oxts_correction_formats[];
extern const struct nt_code nt_oxts_correction_types[];
extern const struct nt_code nt_oxts_access_point_states[];
extern const struct nt_code nt_oxts_wifi_regions[];
extern const struct nt_code nt_oxts_heading_modes[];

#endif /* NAVTTY_LIB_OXTS_CODES_H */
