import uuid

import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Project",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "key",
                    models.SlugField(
                        help_text="A short name for addresses and commands.",
                        max_length=40,
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "organisation",
                    models.CharField(
                        blank=True,
                        help_text="Printed on reports.",
                        max_length=200,
                        verbose_name="organisation",
                    ),
                ),
            ],
            options={
                "verbose_name": "project",
                "verbose_name_plural": "projects",
                "ordering": ["name", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("key"),
                        name="project_key_unique",
                        violation_error_message="Another project has this key.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Component",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="children",
                        to="projects.component",
                        verbose_name="part of",
                    ),
                ),
                ("name", models.TextField(verbose_name="name")),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        help_text="A tag or part number.",
                        max_length=200,
                        verbose_name="reference",
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="How many there are in one of its parent.",
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="quantity",
                    ),
                ),
                (
                    "cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of one",
                    ),
                ),
                (
                    "weight",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="weight of one",
                    ),
                ),
                (
                    "volume",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="volume of one",
                    ),
                ),
            ],
            options={
                "verbose_name": "component",
                "verbose_name_plural": "components",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="FailureModel",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "component",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="failure_model",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("probability", "Fixed probability"),
                            ("exponential", "Exponential"),
                            ("normal", "Normal"),
                            ("lognormal", "Lognormal"),
                            ("weibull", "Weibull"),
                        ],
                        default="exponential",
                        max_length=20,
                        verbose_name="law",
                    ),
                ),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
                        help_text="For a fixed probability.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="probability of failure",
                    ),
                ),
                (
                    "rate",
                    models.FloatField(
                        blank=True,
                        help_text="For the exponential law, in the unit beside it.",
                        null=True,
                        verbose_name="failure rate",
                    ),
                ),
                (
                    "rate_unit",
                    models.CharField(
                        choices=[
                            ("per_hour", "/h"),
                            ("per_million_hours", "/10⁶ h"),
                            ("percent_per_1000_hours", "%/1000 h"),
                            ("fit", "FIT"),
                            ("per_year", "/year"),
                            ("mtbf_hours", "h MTBF"),
                            ("mtbf_years", "years MTBF"),
                        ],
                        default="per_million_hours",
                        max_length=30,
                        verbose_name="unit",
                    ),
                ),
                (
                    "shape",
                    models.FloatField(
                        blank=True,
                        help_text="For the Weibull law.",
                        null=True,
                        verbose_name="shape β",
                    ),
                ),
                ("scale", models.FloatField(blank=True, null=True, verbose_name="scale η, h")),
                (
                    "location",
                    models.FloatField(
                        blank=True,
                        help_text="Only for the Weibull law with 3 parameters.",
                        null=True,
                        verbose_name="location γ, h",
                    ),
                ),
                (
                    "mu",
                    models.FloatField(
                        blank=True,
                        help_text="Normal: the mean life in hours. Lognormal: the mean of ln t.",
                        null=True,
                        verbose_name="mean μ",
                    ),
                ),
                (
                    "sigma",
                    models.FloatField(
                        blank=True,
                        help_text="The standard deviation, on the same scale as μ.",
                        null=True,
                        verbose_name="deviation σ",
                    ),
                ),
                (
                    "repair_time",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty if it is not repaired.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="mean time to repair, h",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the figures")),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        validators=[
                            django.core.validators.MinValueValidator(1e-06),
                            django.core.validators.MaxValueValidator(1000000000000.0),
                        ],
                        verbose_name="show indicators at, h",
                    ),
                ),
                (
                    "age",
                    models.FloatField(
                        blank=True,
                        help_text="Adds the reliability of a unit that has run so long.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="age, h",
                    ),
                ),
            ],
            options={
                "verbose_name": "failure model",
                "verbose_name_plural": "failure models",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="StressCorrection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "failure_model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="corrections",
                        to="projects.failuremodel",
                        verbose_name="failure model",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("factor", "Given factor"),
                            ("load", "Load ratio"),
                            ("temperature", "Temperature (Arrhenius)"),
                            ("voltage", "Voltage (exponential)"),
                            ("tantalum", "Tantalum capacitor"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("label", models.CharField(blank=True, max_length=200, verbose_name="label")),
                ("factor", models.FloatField(blank=True, null=True, verbose_name="factor K")),
                (
                    "load",
                    models.FloatField(blank=True, null=True, verbose_name="load or voltage in use"),
                ),
                (
                    "reference_load",
                    models.FloatField(blank=True, null=True, verbose_name="rated load or voltage"),
                ),
                (
                    "exponent",
                    models.FloatField(
                        blank=True,
                        help_text="Of the load ratio; 1 if empty.",
                        null=True,
                        verbose_name="exponent",
                    ),
                ),
                (
                    "beta",
                    models.FloatField(
                        blank=True,
                        help_text="Of the voltage factor; 2.5 if empty.",
                        null=True,
                        verbose_name="coefficient β, 1/V",
                    ),
                ),
                (
                    "temperature",
                    models.FloatField(
                        blank=True, null=True, verbose_name="ambient temperature, °C"
                    ),
                ),
                (
                    "reference_temperature",
                    models.FloatField(
                        blank=True, null=True, verbose_name="reference temperature, °C"
                    ),
                ),
                (
                    "activation_energy",
                    models.FloatField(blank=True, null=True, verbose_name="activation energy, eV"),
                ),
                (
                    "thermal_resistance",
                    models.FloatField(
                        blank=True, null=True, verbose_name="thermal resistance, K/W"
                    ),
                ),
                ("power", models.FloatField(blank=True, null=True, verbose_name="power, W")),
            ],
            options={
                "verbose_name": "stress correction",
                "verbose_name_plural": "stress corrections",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("viewer", "Viewer"),
                            ("editor", "Editor"),
                            ("approver", "Approver"),
                        ],
                        default="editor",
                        help_text="A viewer reads. An editor also writes. An approver also signs, and adds members.",
                        max_length=10,
                        verbose_name="role",
                    ),
                ),
            ],
            options={
                "verbose_name": "member",
                "verbose_name_plural": "members",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "user"),
                        name="one_role_a_member",
                        violation_error_message="This user is already a member.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ChangeSet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="change_sets",
                        to="projects.project",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("username", models.CharField(blank=True, max_length=150)),
                ("when", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("page", "Page"),
                            ("admin", "Admin"),
                            ("api", "API"),
                            ("command", "Command"),
                            ("job", "Job"),
                        ],
                        max_length=10,
                    ),
                ),
                ("stored_reason", models.JSONField(blank=True, default=str)),
                ("counts", models.JSONField(default=dict)),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="StoredResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                    ),
                ),
                ("kind", models.CharField(max_length=50)),
                ("subject", models.UUIDField()),
                ("digest", models.CharField(max_length=64)),
                ("sources", models.JSONField(default=dict)),
                ("result", models.TextField(blank=True)),
                ("error", models.TextField(blank=True)),
                ("release", models.CharField(max_length=30)),
                ("computed_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "kind", "subject"), name="one_result_each"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("handler", models.CharField(max_length=200)),
                ("arguments", models.JSONField(default=dict)),
                ("topic", models.CharField(blank=True, max_length=100)),
                ("stored_title", models.JSONField()),
                ("language", models.CharField(blank=True, max_length=10)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting for a worker"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("progress", models.FloatField(default=0)),
                ("stage", models.TextField(blank=True)),
                ("message", models.TextField(blank=True)),
                ("cancel_requested", models.BooleanField(default=False)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("heartbeat_at", models.DateTimeField(null=True)),
                ("finished_at", models.DateTimeField(null=True)),
                ("next_url", models.TextField(blank=True)),
                ("file_name", models.TextField(blank=True)),
                ("file", models.BinaryField(null=True)),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("batch", models.UUIDField(db_index=True)),
                ("name", models.TextField()),
                ("data", models.BinaryField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalComponent",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.TextField(verbose_name="name")),
                (
                    "reference",
                    models.CharField(
                        blank=True,
                        help_text="A tag or part number.",
                        max_length=200,
                        verbose_name="reference",
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="How many there are in one of its parent.",
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="quantity",
                    ),
                ),
                (
                    "cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of one",
                    ),
                ),
                (
                    "weight",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="weight of one",
                    ),
                ),
                (
                    "volume",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="volume of one",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="part of",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical component",
                "verbose_name_plural": "historical components",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFailureModel",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("probability", "Fixed probability"),
                            ("exponential", "Exponential"),
                            ("normal", "Normal"),
                            ("lognormal", "Lognormal"),
                            ("weibull", "Weibull"),
                        ],
                        default="exponential",
                        max_length=20,
                        verbose_name="law",
                    ),
                ),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
                        help_text="For a fixed probability.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="probability of failure",
                    ),
                ),
                (
                    "rate",
                    models.FloatField(
                        blank=True,
                        help_text="For the exponential law, in the unit beside it.",
                        null=True,
                        verbose_name="failure rate",
                    ),
                ),
                (
                    "rate_unit",
                    models.CharField(
                        choices=[
                            ("per_hour", "/h"),
                            ("per_million_hours", "/10⁶ h"),
                            ("percent_per_1000_hours", "%/1000 h"),
                            ("fit", "FIT"),
                            ("per_year", "/year"),
                            ("mtbf_hours", "h MTBF"),
                            ("mtbf_years", "years MTBF"),
                        ],
                        default="per_million_hours",
                        max_length=30,
                        verbose_name="unit",
                    ),
                ),
                (
                    "shape",
                    models.FloatField(
                        blank=True,
                        help_text="For the Weibull law.",
                        null=True,
                        verbose_name="shape β",
                    ),
                ),
                ("scale", models.FloatField(blank=True, null=True, verbose_name="scale η, h")),
                (
                    "location",
                    models.FloatField(
                        blank=True,
                        help_text="Only for the Weibull law with 3 parameters.",
                        null=True,
                        verbose_name="location γ, h",
                    ),
                ),
                (
                    "mu",
                    models.FloatField(
                        blank=True,
                        help_text="Normal: the mean life in hours. Lognormal: the mean of ln t.",
                        null=True,
                        verbose_name="mean μ",
                    ),
                ),
                (
                    "sigma",
                    models.FloatField(
                        blank=True,
                        help_text="The standard deviation, on the same scale as μ.",
                        null=True,
                        verbose_name="deviation σ",
                    ),
                ),
                (
                    "repair_time",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty if it is not repaired.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="mean time to repair, h",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the figures")),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        validators=[
                            django.core.validators.MinValueValidator(1e-06),
                            django.core.validators.MaxValueValidator(1000000000000.0),
                        ],
                        verbose_name="show indicators at, h",
                    ),
                ),
                (
                    "age",
                    models.FloatField(
                        blank=True,
                        help_text="Adds the reliability of a unit that has run so long.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="age, h",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical failure model",
                "verbose_name_plural": "historical failure models",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStressCorrection",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("factor", "Given factor"),
                            ("load", "Load ratio"),
                            ("temperature", "Temperature (Arrhenius)"),
                            ("voltage", "Voltage (exponential)"),
                            ("tantalum", "Tantalum capacitor"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("label", models.CharField(blank=True, max_length=200, verbose_name="label")),
                ("factor", models.FloatField(blank=True, null=True, verbose_name="factor K")),
                (
                    "load",
                    models.FloatField(blank=True, null=True, verbose_name="load or voltage in use"),
                ),
                (
                    "reference_load",
                    models.FloatField(blank=True, null=True, verbose_name="rated load or voltage"),
                ),
                (
                    "exponent",
                    models.FloatField(
                        blank=True,
                        help_text="Of the load ratio; 1 if empty.",
                        null=True,
                        verbose_name="exponent",
                    ),
                ),
                (
                    "beta",
                    models.FloatField(
                        blank=True,
                        help_text="Of the voltage factor; 2.5 if empty.",
                        null=True,
                        verbose_name="coefficient β, 1/V",
                    ),
                ),
                (
                    "temperature",
                    models.FloatField(
                        blank=True, null=True, verbose_name="ambient temperature, °C"
                    ),
                ),
                (
                    "reference_temperature",
                    models.FloatField(
                        blank=True, null=True, verbose_name="reference temperature, °C"
                    ),
                ),
                (
                    "activation_energy",
                    models.FloatField(blank=True, null=True, verbose_name="activation energy, eV"),
                ),
                (
                    "thermal_resistance",
                    models.FloatField(
                        blank=True, null=True, verbose_name="thermal resistance, K/W"
                    ),
                ),
                ("power", models.FloatField(blank=True, null=True, verbose_name="power, W")),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "failure_model",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.failuremodel",
                        verbose_name="failure model",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical stress correction",
                "verbose_name_plural": "historical stress corrections",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalProject",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "key",
                    models.SlugField(
                        db_index=False,
                        help_text="A short name for addresses and commands.",
                        max_length=40,
                        verbose_name="key",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "organisation",
                    models.CharField(
                        blank=True,
                        help_text="Printed on reports.",
                        max_length=200,
                        verbose_name="organisation",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical project",
                "verbose_name_plural": "historical projects",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMembership",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("viewer", "Viewer"),
                            ("editor", "Editor"),
                            ("approver", "Approver"),
                        ],
                        default="editor",
                        help_text="A viewer reads. An editor also writes. An approver also signs, and adds members.",
                        max_length=10,
                        verbose_name="role",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical member",
                "verbose_name_plural": "historical members",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
