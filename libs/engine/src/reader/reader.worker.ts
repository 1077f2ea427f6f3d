import { workerData } from 'node:worker_threads';
import { connect } from '@torquetwin/storage/database.js';
import { Tables } from '@torquetwin/storage/tables.js';
import { serve } from '../threads/serve.js';
import { Queries } from './queries.js';

serve(new Queries(new Tables(connect((workerData as { file: string }).file))), 15);
