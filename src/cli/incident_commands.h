/* The commands for incidents. */
#ifndef CLI_INCIDENT_COMMANDS_H
#define CLI_INCIDENT_COMMANDS_H

#define INCIDENT_COMMANDS(F) F(incident) F(edr)

#endif
