import { Controller, Param, Query } from '@nestjs/common';
import { driveSizing } from '@torquetwin/catalog/sizing/drive-sizing.js';
import { SIZE_OPTIONS, type SizeOptions } from '@torquetwin/catalog/sizing/size-options.js';
import { OptionsError } from '@torquetwin/catalog/sizing/size-request.js';
import { size } from '@torquetwin/catalog/sizing/sizing.js';
import {
  driveSizingQuerySchema,
  driveSizingSchema,
  sizingSchema,
  type DriveSizing,
  type DriveSizingQuery,
  type Sizing,
} from '@torquetwin/contracts/sizing.js';
import { MeasuredDuties } from '@torquetwin/engine/history/measured-duty.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { z } from 'zod';
import { ViewerGet } from '../http/routes.js';

const written = z.string('field.repeated').max(200);

const sizeQuerySchema = z.strictObject(
  Object.fromEntries(
    Object.values(SIZE_OPTIONS)
      .flatMap((group) => Object.entries<readonly [string, string]>(group))
      .map(([option, [, help]]) => [
        option,
        (option === 'case' ? z.union([written, z.array(written)]) : written).optional().describe(help),
      ]),
  ),
);

@Controller('api/v1')
export class SizeController {
  constructor(private readonly measured: MeasuredDuties) {}

  @ViewerGet('size', sizingSchema)
  stated(@Query({ schema: sizeQuerySchema }) query: SizeOptions): Sizing {
    try {
      // A form sends its empty fields too.
      return size(Object.fromEntries(Object.entries(query).filter(([, value]) => value !== '')), (option) => option);
    } catch (error) {
      throw error instanceof OptionsError ? Refusal.ofFields(error.errors) : error;
    }
  }

  @ViewerGet('drives/:id/size', driveSizingSchema)
  async ofDrive(
    @Param('id') id: string,
    @Query({ schema: driveSizingQuerySchema }) query: DriveSizingQuery,
  ): Promise<DriveSizing> {
    return driveSizing(await this.measured.read(id, query));
  }
}
