import { workerData } from 'node:worker_threads';
import { connect } from '@torquetwin/storage/database.js';
import { serve, workerLog } from '../threads/serve.js';
import { Writes, type WriterSettings } from './writes.js';

const { file, instanceId, settings } = workerData as { file: string; instanceId: string; settings: WriterSettings };

serve(new Writes(connect(file), instanceId, settings, workerLog), 10);
