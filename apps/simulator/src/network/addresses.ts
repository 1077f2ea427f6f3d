/** Where the mill's signals are found. The servers and the plant file both follow this. */

export const HOST = '127.0.0.1';
export const UNIT_ID = 1;
export const RPM_PER_COUNT = 0.1;
export const REGISTERS_PER_DRIVE = 3;

/** The holding register at which a drive's pressure begins: MPa as float32, high word first. */
export function pressureAddress(driveIndex: number): number {
  return driveIndex * REGISTERS_PER_DRIVE;
}

/** The holding register of a drive's speed, as int16. */
export function speedAddress(driveIndex: number): number {
  return pressureAddress(driveIndex) + 2;
}

/** Torques are blocks in kNm, and the motor's speed in rpm. The product is retained text. */
export function topicOf(driveId: string, signal: 'torque' | 'motorTorque' | 'motorSpeed' | 'product'): string {
  return `simulated-mill/${driveId}/${signal}`;
}

export interface Ports {
  modbus: number;
  mqtt: number;
}
