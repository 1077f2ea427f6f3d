import { findModel, suggestModels } from '@torquetwin/catalog/lookup.js';
import { refuse, scalar, type Value } from '../reading/values.js';

/** The name of a catalogue model, read into its ratings. */
export function catalogueModel<Rating extends { model: string }>(
  part: 'joint' | 'limiter',
  ratings: readonly Rating[],
): Value<Rating> {
  return scalar(`a ${part} of the catalogue`, (name) => {
    const rating = findModel(ratings, name);
    if (rating) return rating;
    const near = suggestModels(name, ratings);
    const question = near.length > 0 ? `Did you mean ${near.join(' or ')}? ` : '';
    return refuse(
      `The catalogue has no ${part} "${name}"`,
      `${question}For any other ${part}, leave the model out and give its figures`,
    );
  });
}
