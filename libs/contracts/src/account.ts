import { z } from 'zod';
import { instantSchema } from './time.js';

/** Each role has the rights of those before it. */
export const ROLES = ['viewer', 'operator', 'engineer', 'admin'] as const;
export const roleSchema = z.enum(ROLES, { error: 'field.one-of' });
export type Role = z.infer<typeof roleSchema>;

export function hasRole(held: Role, needed: Role): boolean {
  return ROLES.indexOf(held) >= ROLES.indexOf(needed);
}

/** Users and tokens share one set of names, so that `by` in the history names one account. */
export const accountNameSchema = z
  .string()
  .normalize('NFC')
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@-]{0,63}$/u, 'field.account-name');

export const MIN_PASSWORD_LENGTH = 8;
const MAX_PASSWORD_LENGTH = 256;

export const passwordSchema = z
  .string()
  .min(MIN_PASSWORD_LENGTH, 'field.too-short')
  .max(MAX_PASSWORD_LENGTH, 'field.too-long');

export const identitySchema = z.object({ name: z.string(), role: roleSchema });
export type Identity = z.infer<typeof identitySchema>;

/** A user or an API token, as an admin sees it. */
export const accountSchema = identitySchema.extend({ createdAt: instantSchema });
export type Account = z.infer<typeof accountSchema>;

/** The only reply that holds the token itself. */
export const issuedTokenSchema = accountSchema.extend({ token: z.string() });
export type IssuedToken = z.infer<typeof issuedTokenSchema>;

export const sessionSchema = z.object({
  user: identitySchema.nullable(),
  canRead: z.boolean(),
  /** There is no user yet. */
  setupNeeded: z.boolean(),
  /** The browser was signed in, and that has run out or was ended by an admin. */
  expired: z.boolean(),
  /** When the sign-in runs out; null without one. */
  expiresAt: instantSchema.nullable(),
});
export type Session = z.infer<typeof sessionSchema>;

const attemptSchema = z.string().min(1).max(MAX_PASSWORD_LENGTH);

/** `name` and `password`, or the `code` of a sign-in link. */
export const signInSchema = z
  .strictObject({ name: attemptSchema, password: attemptSchema, code: attemptSchema })
  .partial()
  .superRefine((given, context) => {
    for (const field of ['name', 'password'] as const) {
      if ((given[field] === undefined) === (given.code === undefined)) {
        context.addIssue({ code: 'custom', path: [field], message: 'field.password-or-code' });
      }
    }
  });
export type SignIn = z.infer<typeof signInSchema>;

export const setupSchema = z.strictObject({ code: attemptSchema, name: accountNameSchema, password: passwordSchema });
export type Setup = z.infer<typeof setupSchema>;

export const newTokenSchema = z.strictObject({ name: accountNameSchema, role: roleSchema });
export type NewToken = z.infer<typeof newTokenSchema>;

export const newUserSchema = newTokenSchema.extend({ password: passwordSchema });
export type NewUser = z.infer<typeof newUserSchema>;

export const userChangeSchema = z
  .strictObject({ role: roleSchema, password: passwordSchema })
  .partial()
  .refine((change) => change.role !== undefined || change.password !== undefined, 'field.role-or-password');
export type UserChange = z.infer<typeof userChangeSchema>;

export const ownPasswordSchema = z.strictObject({ currentPassword: attemptSchema, password: passwordSchema });
export type OwnPassword = z.infer<typeof ownPasswordSchema>;
