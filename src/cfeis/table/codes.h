/* The code lists that fields name. */
#ifndef CFEIS_TABLE_CODES_H
#define CFEIS_TABLE_CODES_H

#include "cfeis/table.h"

/* codes_economy.c */
extern const cfeis_code cfeis_combustion_codes[], cfeis_injection_codes[], cfeis_charged_codes[],
    cfeis_compliance_codes[], cfeis_transmission_codes[], cfeis_drive_codes[],
    cfeis_overdrive_codes[], cfeis_lockout_codes[], cfeis_modes_codes[], cfeis_lockup_codes[],
    cfeis_guzzler_codes[], cfeis_displacement_unit_codes[], cfeis_fuel_usage_codes[],
    cfeis_gear_range_codes[], cfeis_lockup_range_codes[], cfeis_altitude_codes[],
    cfeis_city_highway_codes[], cfeis_suppression_codes[], cfeis_class_codes[],
    cfeis_origin_codes[];

/* codes_engines.c */
extern const cfeis_code cfeis_ignition_codes[], cfeis_fuel_system_codes[], cfeis_valves_codes[],
    cfeis_charger_codes[], cfeis_catalyst_codes[], cfeis_trap_codes[], cfeis_california_obd_codes[],
    cfeis_federal_obd_codes[], cfeis_diagnostic_codes[], cfeis_diagnostic_display_codes[],
    cfeis_control_system_codes[];

/* codes_emissions.c */
extern const cfeis_code cfeis_sales_area_codes[], cfeis_gvw_codes[], cfeis_fuel_codes[],
    cfeis_dual_fuel_codes[], cfeis_cert_in_use_codes[], cfeis_tier_codes[], cfeis_emission_codes[],
    cfeis_economy_codes[], cfeis_induction_codes[], cfeis_vapor_storage_codes[],
    cfeis_canister_bottom_codes[], cfeis_canister_housing_codes[], cfeis_purge_codes[],
    cfeis_evaporative_standard_codes[];

/* codes_tests.c */
extern const cfeis_code cfeis_test_purpose_codes[], cfeis_test_procedure_codes[],
    cfeis_technical_disposition_codes[], cfeis_certification_disposition_codes[],
    cfeis_economy_disposition_codes[], cfeis_odometer_unit_codes[], cfeis_confirmation_codes[],
    cfeis_test_fuel_codes[], cfeis_later_test_fuel_codes[], cfeis_temperature_unit_codes[],
    cfeis_precondition_codes[], cfeis_database_codes[], cfeis_originator_codes[],
    cfeis_drive_schedule_codes[], cfeis_shift_action_codes[], cfeis_exception_codes[];

/* codes_vehicles.c */
extern const cfeis_code cfeis_vehicle_type_codes[], cfeis_drive_steering_codes[],
    cfeis_source_codes[], cfeis_vehicle_purpose_codes[], cfeis_weight_unit_codes[],
    cfeis_engine_unit_codes[], cfeis_engine_type_codes[], cfeis_before_after_codes[],
    cfeis_gear_codes[], cfeis_exhaust_control_codes[], cfeis_evaporative_control_codes[],
    cfeis_tire_codes[], cfeis_vehicle_transmission_codes[], cfeis_mode_position_codes[],
    cfeis_odometer_sign_codes[], cfeis_canister_type_codes[], cfeis_preheating_codes[],
    cfeis_tank_unit_codes[], cfeis_shift_light_codes[];

#endif
