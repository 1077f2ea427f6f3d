import { createContext, use, useId, type ComponentProps, type ReactNode } from 'react';
import type { FieldError } from '../api/request.js';
import './field.css';

/** What the daemon refused of the form around a field. */
export const FieldErrors = createContext<FieldError[]>([]);

interface Labelled {
  label: string;
  /** As the API names it, so that a refusal finds its field. */
  name: string;
  unit?: string | undefined;
  hint?: ReactNode;
}

interface ControlProps {
  id: string;
  name: string;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

function Frame({
  label,
  name,
  unit,
  hint,
  control,
}: Labelled & { control: (props: ControlProps) => ReactNode }): ReactNode {
  const id = useId();
  const error = use(FieldErrors).find(({ field }) => field === name);
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="field-control">
        {control({ id, name, 'aria-invalid': error !== undefined, 'aria-describedby': `${id}-unit ${id}-note` })}
        {unit && <span id={`${id}-unit`}>{unit}</span>}
      </div>
      {(error ?? hint) && (
        <p id={`${id}-note`} className={error ? 'field-note error' : 'field-note'} role={error && 'alert'}>
          {error?.message ?? hint}
        </p>
      )}
    </div>
  );
}

/** It must be filled in, unless `required` is false. */
export function Field({ label, name, unit, hint, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  return <Frame {...{ label, name, unit, hint }} control={(props) => <input required {...props} {...input} />} />;
}

export function SelectField({ label, name, unit, hint, ...select }: Labelled & ComponentProps<'select'>): ReactNode {
  return <Frame {...{ label, name, unit, hint }} control={(props) => <select {...props} {...select} />} />;
}

export function TextField({ label, name, unit, hint, ...area }: Labelled & ComponentProps<'textarea'>): ReactNode {
  return <Frame {...{ label, name, unit, hint }} control={(props) => <textarea rows={3} {...props} {...area} />} />;
}

/** The options of a `select`. Each is shown as its value, unless there is a `label`. */
export function Options<Value extends string>({
  of,
  label = String,
}: {
  of: readonly Value[];
  label?: (value: Value) => string;
}): ReactNode {
  return of.map((value) => (
    <option key={value} value={value}>
      {label(value)}
    </option>
  ));
}
