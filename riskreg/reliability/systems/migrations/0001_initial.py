import uuid

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import riskreg.reliability.systems.models.base


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("projects", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="AllocationStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "aim",
                    models.CharField(
                        choices=[
                            ("reliability_for_cost", "Most reliability for a budget"),
                            ("reliability_for_count", "Most reliability for a number of units"),
                            ("cost_for_target", "Least cost for a target"),
                            ("count_for_target", "Fewest units for a target"),
                            ("expansion", "Most units added in series within a target"),
                        ],
                        default="reliability_for_cost",
                        max_length=30,
                        verbose_name="aim",
                    ),
                ),
                (
                    "target",
                    models.FloatField(
                        blank=True,
                        help_text="Such as 0.99.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="target reliability",
                    ),
                ),
                (
                    "max_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="budget",
                    ),
                ),
                (
                    "max_units",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="most units in all",
                    ),
                ),
                (
                    "max_weight",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="most weight",
                    ),
                ),
                (
                    "max_volume",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="most volume",
                    ),
                ),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        help_text="For stages that take their reliability from a component.",
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="mission time, h",
                    ),
                ),
            ],
            options={
                "verbose_name": "redundancy study",
                "verbose_name_plural": "redundancy studies",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="systems_allocationstudy_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Stage",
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
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="stages",
                        to="systems.allocationstudy",
                        verbose_name="redundancy study",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        help_text="Supplies the figures left empty.",
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "reliability",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="reliability",
                    ),
                ),
                (
                    "cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost",
                    ),
                ),
                (
                    "weight",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="weight",
                    ),
                ),
                (
                    "volume",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="volume",
                    ),
                ),
                ("needed", models.PositiveIntegerField(default=1, verbose_name="needed, k")),
                (
                    "min_units",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="at least",
                    ),
                ),
                (
                    "max_units",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="at most",
                    ),
                ),
                (
                    "grows",
                    models.BooleanField(
                        default=False,
                        help_text="When adding units in series: comes with each one.",
                        verbose_name="added",
                    ),
                ),
            ],
            options={
                "verbose_name": "stage",
                "verbose_name_plural": "stages",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="BlockDiagram",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="mission time, h",
                    ),
                ),
                (
                    "age",
                    models.FloatField(
                        blank=True,
                        help_text="Adds the reliability of a system that has run so long.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="age, h",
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
                    "observed_repairs",
                    models.TextField(
                        blank=True,
                        help_text="With spaces between. Their mean replaces the predicted MTTR in M(t).",
                        verbose_name="observed repair times, h",
                    ),
                ),
            ],
            options={
                "verbose_name": "block diagram",
                "verbose_name_plural": "block diagrams",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="systems_blockdiagram_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Block",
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
                    "diagram",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="blocks",
                        to="systems.blockdiagram",
                        verbose_name="block diagram",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty: in the diagram's main series.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="children",
                        to="systems.block",
                        verbose_name="inside",
                    ),
                ),
                (
                    "order",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="In its group. Empty puts it last.",
                        null=True,
                        verbose_name="order",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("component", "Component"),
                            ("series", "Series"),
                            ("parallel", "Parallel"),
                            ("k_of_n", "k of n"),
                            ("standby", "Standby"),
                            ("network", "Network"),
                            ("junction", "Junction in a network"),
                            ("diagram", "Another diagram"),
                        ],
                        default="component",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        help_text="An assembly with no failure model is its parts in series.",
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "units",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty takes the component's quantity.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="units, n",
                    ),
                ),
                (
                    "needed",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="How many must work. Empty: all of a component's units; 1 in standby.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="needed, k",
                    ),
                ),
                (
                    "nested",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="uses",
                        to="systems.blockdiagram",
                        verbose_name="other diagram",
                    ),
                ),
                (
                    "separate",
                    models.BooleanField(
                        default=False,
                        help_text="Another one of the same type. Otherwise blocks that are alike fail together.",
                        verbose_name="separate unit",
                    ),
                ),
                (
                    "dormant_rate",
                    models.FloatField(
                        blank=True,
                        help_text="Empty for cold standby.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="rate of a waiting spare",
                    ),
                ),
                (
                    "switch_rate",
                    models.FloatField(
                        blank=True,
                        help_text="In the same unit.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="failure rate of the switch",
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
                    "switch_success",
                    models.FloatField(
                        blank=True,
                        help_text="1 if empty.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="chance that a change-over succeeds",
                    ),
                ),
            ],
            options={
                "verbose_name": "block",
                "verbose_name_plural": "blocks",
                "ordering": [models.OrderBy(models.F("order"), nulls_last=True), "pk"],
            },
        ),
        migrations.CreateModel(
            name="Link",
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
                    "diagram",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links",
                        to="systems.blockdiagram",
                        verbose_name="block diagram",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty: the inlet.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links_out",
                        to="systems.block",
                        verbose_name="from",
                    ),
                ),
                (
                    "target",
                    models.ForeignKey(
                        blank=True,
                        help_text="Empty: the outlet.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links_in",
                        to="systems.block",
                        verbose_name="to",
                    ),
                ),
                ("two_way", models.BooleanField(default=False, verbose_name="works both ways")),
            ],
            options={
                "verbose_name": "network link",
                "verbose_name_plural": "network links",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="ReplacementStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "component",
                    models.ForeignKey(
                        help_text="Its failure model says how it wears.",
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                ("planned_cost", models.FloatField(verbose_name="cost of a planned replacement")),
                (
                    "failure_cost",
                    models.FloatField(
                        help_text="All of it: the part, the work and the damage.",
                        verbose_name="cost of a failure",
                    ),
                ),
                (
                    "detection",
                    models.FloatField(
                        blank=True,
                        help_text="From 0 to 1, to weigh predictive maintenance too.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="share that monitoring catches",
                    ),
                ),
                (
                    "monitoring_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of monitoring, an hour",
                    ),
                ),
            ],
            options={
                "verbose_name": "replacement study",
                "verbose_name_plural": "replacement studies",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="systems_replacementstudy_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SparesStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "component",
                    models.ForeignKey(
                        help_text="Its failure model says how it wears.",
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "units",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty takes the component's quantity.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="units in service",
                    ),
                ),
                (
                    "period",
                    models.FloatField(
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="period, h",
                    ),
                ),
                (
                    "confidence",
                    models.FloatField(default=0.95, verbose_name="wanted chance of having enough"),
                ),
            ],
            options={
                "verbose_name": "spares study",
                "verbose_name_plural": "spares studies",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="systems_sparesstudy_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="BurnInStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "component",
                    models.ForeignKey(
                        help_text="Its failure model says how it wears.",
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        help_text="In service, such as the warranty period.",
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="mission time, h",
                    ),
                ),
                (
                    "target",
                    models.FloatField(
                        blank=True,
                        help_text="Finds the shortest burn-in. Empty finds the cheapest.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="target reliability",
                    ),
                ),
                (
                    "hourly_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a unit in burn-in, an hour",
                    ),
                ),
                (
                    "scrap_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a failure in burn-in",
                    ),
                ),
                (
                    "failure_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a failure in service",
                    ),
                ),
                (
                    "acceleration",
                    models.FloatField(
                        default=1.0,
                        help_text="Hours of service in an hour of burn-in.",
                        verbose_name="acceleration",
                    ),
                ),
            ],
            options={
                "verbose_name": "burn-in study",
                "verbose_name_plural": "burn-in studies",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="systems_burninstudy_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="WarrantyStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "component",
                    models.ForeignKey(
                        help_text="Its failure model says how it wears.",
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "period",
                    models.FloatField(
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="warranty, operating h",
                    ),
                ),
                ("claim_cost", models.FloatField(verbose_name="cost of a claim")),
                ("units", models.PositiveIntegerField(default=1, verbose_name="units sold")),
                (
                    "budget",
                    models.FloatField(
                        blank=True,
                        help_text="Finds the longest warranty that it pays for.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="budget a unit sold",
                    ),
                ),
            ],
            options={
                "verbose_name": "warranty study",
                "verbose_name_plural": "warranty studies",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="systems_warrantystudy_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="OwnershipStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                ("years", models.FloatField(default=10.0, verbose_name="years of use")),
                (
                    "hours_per_year",
                    models.FloatField(default=8760.0, verbose_name="operating hours a year"),
                ),
                ("downtime_cost", models.FloatField(verbose_name="cost of downtime, an hour")),
                (
                    "discount_rate",
                    models.FloatField(
                        default=0.0,
                        help_text="A year, as a fraction: 0.05 is five percent.",
                        verbose_name="discount rate",
                    ),
                ),
            ],
            options={
                "verbose_name": "ownership study",
                "verbose_name_plural": "ownership studies",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="systems_ownershipstudy_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Design",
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
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="designs",
                        to="systems.ownershipstudy",
                        verbose_name="ownership study",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "component",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "purchase_cost",
                    models.FloatField(
                        blank=True,
                        help_text="Empty takes the component's cost.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="purchase",
                    ),
                ),
                (
                    "repair_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a repair",
                    ),
                ),
                (
                    "repair_time",
                    models.FloatField(
                        blank=True,
                        help_text="Empty takes the component's.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="repair time, h",
                    ),
                ),
                (
                    "yearly_cost",
                    models.FloatField(
                        default=0.0,
                        help_text="Planned maintenance, energy and the like.",
                        verbose_name="upkeep a year",
                    ),
                ),
            ],
            options={
                "verbose_name": "design",
                "verbose_name_plural": "designs",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="ContactSurface",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "heights",
                    models.TextField(
                        blank=True,
                        help_text="At even steps, with spaces or line breaks between. A column can be pasted.",
                        verbose_name="profile heights, µm",
                    ),
                ),
                (
                    "length",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="length of the profile, mm",
                    ),
                ),
                (
                    "force",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="normal force, N",
                    ),
                ),
                (
                    "nominal_area",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="nominal area, mm²",
                    ),
                ),
                (
                    "apparent_area",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="apparent area, mm²",
                    ),
                ),
                (
                    "real_area",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="real area, mm²",
                    ),
                ),
                (
                    "friction_coefficient",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="coefficient of friction μ",
                    ),
                ),
            ],
            options={
                "verbose_name": "contact surface",
                "verbose_name_plural": "contact surfaces",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="systems_contactsurface_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Prediction",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "component",
                    models.ForeignKey(
                        help_text="Its parts list is the components that are part of it.",
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="projects.component",
                        verbose_name="product",
                    ),
                ),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="mission time, h",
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
            ],
            options={
                "verbose_name": "prediction",
                "verbose_name_plural": "predictions",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="systems_prediction_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="LibraryRate",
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
                ("name", models.CharField(max_length=200, verbose_name="type of part")),
                ("rate", models.FloatField(verbose_name="failure rate")),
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
                ("source", models.TextField(blank=True, verbose_name="source of the figures")),
            ],
            options={
                "verbose_name": "library rate",
                "verbose_name_plural": "library rates",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="library_rate_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAllocationStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "aim",
                    models.CharField(
                        choices=[
                            ("reliability_for_cost", "Most reliability for a budget"),
                            ("reliability_for_count", "Most reliability for a number of units"),
                            ("cost_for_target", "Least cost for a target"),
                            ("count_for_target", "Fewest units for a target"),
                            ("expansion", "Most units added in series within a target"),
                        ],
                        default="reliability_for_cost",
                        max_length=30,
                        verbose_name="aim",
                    ),
                ),
                (
                    "target",
                    models.FloatField(
                        blank=True,
                        help_text="Such as 0.99.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="target reliability",
                    ),
                ),
                (
                    "max_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="budget",
                    ),
                ),
                (
                    "max_units",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="most units in all",
                    ),
                ),
                (
                    "max_weight",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="most weight",
                    ),
                ),
                (
                    "max_volume",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="most volume",
                    ),
                ),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        help_text="For stages that take their reliability from a component.",
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="mission time, h",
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
                "verbose_name": "historical redundancy study",
                "verbose_name_plural": "historical redundancy studies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStage",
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
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "reliability",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="reliability",
                    ),
                ),
                (
                    "cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost",
                    ),
                ),
                (
                    "weight",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="weight",
                    ),
                ),
                (
                    "volume",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="volume",
                    ),
                ),
                ("needed", models.PositiveIntegerField(default=1, verbose_name="needed, k")),
                (
                    "min_units",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="at least",
                    ),
                ),
                (
                    "max_units",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="at most",
                    ),
                ),
                (
                    "grows",
                    models.BooleanField(
                        default=False,
                        help_text="When adding units in series: comes with each one.",
                        verbose_name="added",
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
                    "study",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="systems.allocationstudy",
                        verbose_name="redundancy study",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="Supplies the figures left empty.",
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
                "verbose_name": "historical stage",
                "verbose_name_plural": "historical stages",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBlockDiagram",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="mission time, h",
                    ),
                ),
                (
                    "age",
                    models.FloatField(
                        blank=True,
                        help_text="Adds the reliability of a system that has run so long.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="age, h",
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
                    "observed_repairs",
                    models.TextField(
                        blank=True,
                        help_text="With spaces between. Their mean replaces the predicted MTTR in M(t).",
                        verbose_name="observed repair times, h",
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
                "verbose_name": "historical block diagram",
                "verbose_name_plural": "historical block diagrams",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBlock",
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
                    "order",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="In its group. Empty puts it last.",
                        null=True,
                        verbose_name="order",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("component", "Component"),
                            ("series", "Series"),
                            ("parallel", "Parallel"),
                            ("k_of_n", "k of n"),
                            ("standby", "Standby"),
                            ("network", "Network"),
                            ("junction", "Junction in a network"),
                            ("diagram", "Another diagram"),
                        ],
                        default="component",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "units",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty takes the component's quantity.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="units, n",
                    ),
                ),
                (
                    "needed",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="How many must work. Empty: all of a component's units; 1 in standby.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="needed, k",
                    ),
                ),
                (
                    "separate",
                    models.BooleanField(
                        default=False,
                        help_text="Another one of the same type. Otherwise blocks that are alike fail together.",
                        verbose_name="separate unit",
                    ),
                ),
                (
                    "dormant_rate",
                    models.FloatField(
                        blank=True,
                        help_text="Empty for cold standby.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="rate of a waiting spare",
                    ),
                ),
                (
                    "switch_rate",
                    models.FloatField(
                        blank=True,
                        help_text="In the same unit.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="failure rate of the switch",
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
                    "switch_success",
                    models.FloatField(
                        blank=True,
                        help_text="1 if empty.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="chance that a change-over succeeds",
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
                    "diagram",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="systems.blockdiagram",
                        verbose_name="block diagram",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="Empty: in the diagram's main series.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="systems.block",
                        verbose_name="inside",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="An assembly with no failure model is its parts in series.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "nested",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="systems.blockdiagram",
                        verbose_name="other diagram",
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
                "verbose_name": "historical block",
                "verbose_name_plural": "historical blocks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLink",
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
                ("two_way", models.BooleanField(default=False, verbose_name="works both ways")),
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
                    "diagram",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="systems.blockdiagram",
                        verbose_name="block diagram",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="Empty: the inlet.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="systems.block",
                        verbose_name="from",
                    ),
                ),
                (
                    "target",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="Empty: the outlet.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="systems.block",
                        verbose_name="to",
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
                "verbose_name": "historical network link",
                "verbose_name_plural": "historical network links",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReplacementStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                ("planned_cost", models.FloatField(verbose_name="cost of a planned replacement")),
                (
                    "failure_cost",
                    models.FloatField(
                        help_text="All of it: the part, the work and the damage.",
                        verbose_name="cost of a failure",
                    ),
                ),
                (
                    "detection",
                    models.FloatField(
                        blank=True,
                        help_text="From 0 to 1, to weigh predictive maintenance too.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="share that monitoring catches",
                    ),
                ),
                (
                    "monitoring_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of monitoring, an hour",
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
                        help_text="Its failure model says how it wears.",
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
                "verbose_name": "historical replacement study",
                "verbose_name_plural": "historical replacement studies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSparesStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "units",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Empty takes the component's quantity.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="units in service",
                    ),
                ),
                (
                    "period",
                    models.FloatField(
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="period, h",
                    ),
                ),
                (
                    "confidence",
                    models.FloatField(default=0.95, verbose_name="wanted chance of having enough"),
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
                        help_text="Its failure model says how it wears.",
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
                "verbose_name": "historical spares study",
                "verbose_name_plural": "historical spares studies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBurnInStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        help_text="In service, such as the warranty period.",
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="mission time, h",
                    ),
                ),
                (
                    "target",
                    models.FloatField(
                        blank=True,
                        help_text="Finds the shortest burn-in. Empty finds the cheapest.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="target reliability",
                    ),
                ),
                (
                    "hourly_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a unit in burn-in, an hour",
                    ),
                ),
                (
                    "scrap_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a failure in burn-in",
                    ),
                ),
                (
                    "failure_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a failure in service",
                    ),
                ),
                (
                    "acceleration",
                    models.FloatField(
                        default=1.0,
                        help_text="Hours of service in an hour of burn-in.",
                        verbose_name="acceleration",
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
                        help_text="Its failure model says how it wears.",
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
                "verbose_name": "historical burn-in study",
                "verbose_name_plural": "historical burn-in studies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWarrantyStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "period",
                    models.FloatField(
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="warranty, operating h",
                    ),
                ),
                ("claim_cost", models.FloatField(verbose_name="cost of a claim")),
                ("units", models.PositiveIntegerField(default=1, verbose_name="units sold")),
                (
                    "budget",
                    models.FloatField(
                        blank=True,
                        help_text="Finds the longest warranty that it pays for.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="budget a unit sold",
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
                        help_text="Its failure model says how it wears.",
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
                "verbose_name": "historical warranty study",
                "verbose_name_plural": "historical warranty studies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOwnershipStudy",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                ("years", models.FloatField(default=10.0, verbose_name="years of use")),
                (
                    "hours_per_year",
                    models.FloatField(default=8760.0, verbose_name="operating hours a year"),
                ),
                ("downtime_cost", models.FloatField(verbose_name="cost of downtime, an hour")),
                (
                    "discount_rate",
                    models.FloatField(
                        default=0.0,
                        help_text="A year, as a fraction: 0.05 is five percent.",
                        verbose_name="discount rate",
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
                "verbose_name": "historical ownership study",
                "verbose_name_plural": "historical ownership studies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDesign",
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
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "purchase_cost",
                    models.FloatField(
                        blank=True,
                        help_text="Empty takes the component's cost.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="purchase",
                    ),
                ),
                (
                    "repair_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a repair",
                    ),
                ),
                (
                    "repair_time",
                    models.FloatField(
                        blank=True,
                        help_text="Empty takes the component's.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="repair time, h",
                    ),
                ),
                (
                    "yearly_cost",
                    models.FloatField(
                        default=0.0,
                        help_text="Planned maintenance, energy and the like.",
                        verbose_name="upkeep a year",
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
                    "study",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="systems.ownershipstudy",
                        verbose_name="ownership study",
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
                "verbose_name": "historical design",
                "verbose_name_plural": "historical designs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalContactSurface",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "heights",
                    models.TextField(
                        blank=True,
                        help_text="At even steps, with spaces or line breaks between. A column can be pasted.",
                        verbose_name="profile heights, µm",
                    ),
                ),
                (
                    "length",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="length of the profile, mm",
                    ),
                ),
                (
                    "force",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="normal force, N",
                    ),
                ),
                (
                    "nominal_area",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="nominal area, mm²",
                    ),
                ),
                (
                    "apparent_area",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="apparent area, mm²",
                    ),
                ),
                (
                    "real_area",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="real area, mm²",
                    ),
                ),
                (
                    "friction_coefficient",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="coefficient of friction μ",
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
                "verbose_name": "historical contact surface",
                "verbose_name_plural": "historical contact surfaces",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPrediction",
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
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        validators=[riskreg.reliability.systems.models.base.validate_time],
                        verbose_name="mission time, h",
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
                        help_text="Its parts list is the components that are part of it.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="product",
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
                "verbose_name": "historical prediction",
                "verbose_name_plural": "historical predictions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLibraryRate",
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
                ("name", models.CharField(max_length=200, verbose_name="type of part")),
                ("rate", models.FloatField(verbose_name="failure rate")),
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
                ("source", models.TextField(blank=True, verbose_name="source of the figures")),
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
                "verbose_name": "historical library rate",
                "verbose_name_plural": "historical library rates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
